"""`size` and `check`: one file, many, or the same one on every save."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from gasbim.cli.show import show_run
from gasbim.cli.terminal import Terminal, plain_locale, print_json
from gasbim.model.language import say
from gasbim.pipeline.folder import default_folder
from gasbim.pipeline.options import Options, language_of, wanted_outputs
from gasbim.pipeline.run import Request, run


def requests_for(
    files: Sequence[Path], options: Options, check: bool, folder: Path | None, only: Sequence[str] | None
) -> list[Request]:
    wanted = wanted_outputs(only)
    paths = list(dict.fromkeys(files))
    if len(files) == 1:
        return [Request(paths[0], options, check, folder or default_folder(paths[0]), wanted)]
    from gasbim.cli.batch import folders_for

    folders = folders_for(paths, folder)
    return [Request(path, options, check, to, wanted) for path, to in zip(paths, folders, strict=True)]


def run_one(request: Request, as_json: bool, one_line: bool = False) -> int:
    with Terminal(plain_locale(language_of(request.options)), stderr=True).progress() as progress:
        done = run(request, progress)
    if as_json:
        print_json(done.document.model_dump_json() if one_line else done.document.to_json())
    else:
        show_run(done)
    return done.status


def run_on_each_save(requests: Sequence[Request], as_json: bool) -> int:
    from gasbim.cli.watch import saves

    terminal = Terminal(plain_locale(language_of(requests[0].options)), stderr=True)
    with suppress(KeyboardInterrupt):
        for request in saves(requests):
            run_one(request, as_json, one_line=True)
            terminal.line(
                say("Waiting for the next save. Ctrl-C stops.", "Esperando cambios. Ctrl-C termina.")
            )
    return 0
