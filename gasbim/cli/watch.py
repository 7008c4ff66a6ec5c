"""Run again whenever a drawing or its project file is saved."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from time import sleep

from gasbim.pipeline.reading import project_path_for
from gasbim.pipeline.run import Request

_POLL_S = 0.4
_Stamp = tuple[tuple[int, int] | None, ...]


def _stat(path: Path | None) -> tuple[int, int] | None:
    try:
        status = path.stat() if path else None
    except OSError:  # CAD programs save to another name and then rename
        return None
    return (status.st_mtime_ns, status.st_size) if status else None


def _stamp(request: Request) -> _Stamp:
    paths = (request.path, project_path_for(request.path, request.options), request.options.prices)
    return tuple(map(_stat, paths))


def saves(requests: Sequence[Request]) -> Iterator[Request]:
    """Each request at once, and again after each save, once its files have stopped changing. Never ends."""
    seen = [_stamp(request) for request in requests]
    done = list(seen)
    yield from requests
    while True:
        sleep(_POLL_S)
        for place, request in enumerate(requests):
            stamp = _stamp(request)
            if stamp == seen[place] != done[place] and stamp[0]:
                done[place] = stamp
                yield request
            seen[place] = stamp
