"""Arguments and terminal output, and nothing else."""

import sys

INTERRUPTED = 130


def main() -> None:
    try:
        from gasbim.cli.app import invoke  # here, so that Ctrl-C during the imports is caught too

        status = invoke(sys.argv[1:])
    except KeyboardInterrupt:
        status = INTERRUPTED
    if status == INTERRUPTED:
        print("Stopped; no file is half written. / Detenido; nada queda a medias.", file=sys.stderr)
    sys.exit(status)
