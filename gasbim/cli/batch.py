"""Many files at once, each in a process of a pool."""

import os
import signal
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from multiprocessing import get_context
from multiprocessing.synchronize import Event
from pathlib import Path

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from gasbim.cli.terminal import Terminal, plain_locale, print_json
from gasbim.model.findings import Severity, error
from gasbim.model.language import Locale, Message, say
from gasbim.pipeline.folder import default_folder
from gasbim.pipeline.options import language_of
from gasbim.pipeline.run import Request, Run, run
from gasbim.results.findings import failure
from gasbim.results.schema import Result

_STOPPED: list[Event] = []  # in a worker, its pool's


def folders_for(paths: Sequence[Path], parent: Path | None) -> list[Path]:
    """A folder each, inside -o where it is given. house.dxf and house.ifc must not share one."""
    folders = [parent / default_folder(path).name if parent else default_folder(path) for path in paths]

    def key(folder: Path) -> str:
        return str(folder.resolve()).casefold()

    shared, seen = Counter(map(key, folders)), Counter[str]()
    for place, (path, folder) in enumerate(zip(paths, folders, strict=True)):
        if shared[key(folder)] > 1:
            folder = folder.with_name(f"{path.stem}-{path.suffix[1:].lower()}-gas")
        seen[key(folder)] += 1
        number = seen[key(folder)]
        folders[place] = folder if number == 1 else folder.with_name(f"{folder.name}-{number}")
    return folders


def run_all(requests: Sequence[Request], as_json: bool) -> int:
    locale = plain_locale(language_of(requests[0].options))
    console = Terminal(locale, stderr=True).console
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    done: dict[int, Run] = {}
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=len(requests))
        for place, finished in _finished(requests):
            done[place] = finished
            bar.advance(task)
    runs = [done[place] for place in range(len(requests))]
    if as_json:
        print_json("[" + ",\n".join(each.document.to_json() for each in runs) + "]")
    else:
        _summary(Terminal(locale), runs)
    return max(each.status for each in runs)


def _finished(requests: Sequence[Request]) -> Iterator[tuple[int, Run]]:
    """A worker that dies takes the pool with it, so each file that is left then runs alone."""
    left = dict(enumerate(requests))
    for place, finished in _pool(left.copy()):
        del left[place]
        yield place, finished
    for place, request in left.items():
        yield place, dict(_pool({place: request})).get(place) or _died(request)


def _pool(requests: dict[int, Request]) -> Iterator[tuple[int, Run]]:
    workers = min(len(requests), os.cpu_count() or 1, 8)
    context = get_context("spawn")
    stopped = context.Event()
    pool = ProcessPoolExecutor(workers, context, _start_worker, (stopped,))
    try:
        # A worker inherits this, and so is not caught by Ctrl-C half way through its imports.
        before = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            places = {pool.submit(_work, request): place for place, request in requests.items()}
        finally:
            signal.signal(signal.SIGINT, before)
        for future in as_completed(places):
            if not isinstance(future.exception(), BrokenProcessPool):
                yield places[future], future.result()
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def _start_worker(stopped: Event) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _STOPPED.append(stopped)


def _work(request: Request) -> Run:
    """Ctrl-C stops the file in hand, which leaves its folder as it was, and those queued behind it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        if _STOPPED[0].is_set():
            raise KeyboardInterrupt
        return replace(run(request), design=None)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _died(request: Request) -> Run:
    message = say(
        "The process that read {name} died, perhaps for lack of memory. Run gasbim on that file alone.",
        "El proceso que leía {name} se ha cerrado, quizá por falta de memoria. Pruebe con ese archivo solo.",
        name=request.path.name,
    )
    findings = (error("internal-error", message),)
    return Run(request, failure(request.path.name, findings, Locale()), findings, None)


def _summary(terminal: Terminal, runs: Sequence[Run]) -> None:
    for each in (each for each in runs if each.status):
        terminal.line(str(each.request.path), "bold")
        terminal.findings(finding for finding in each.findings if finding.severity is Severity.ERROR)
        terminal.line()
    headings: list[Message | str] = [
        say("File", "Archivo"),
        say("Verdict", "Resultado"),
        say("Folder", "Carpeta"),
    ]
    headings += ["m", "kW", say("Least margin, mbar", "Margen mínimo, mbar"), say("Warnings", "Avisos")]
    terminal.table(headings, ((_row(each, terminal.locale), not each.status) for each in runs), left=3)
    good = sum(not each.status for each in runs)
    terminal.line(say("{good} of {n} comply.", "Cumplen {good} de {n}.", good=good, n=len(runs)), "bold")


def _row(each: Run, locale: Locale) -> list[Message | str]:
    verdicts = (say("complies", "cumple"), say("does not comply", "no cumple"), say("unusable", "inservible"))
    figures = ["", "", ""]
    if isinstance(each.document, Result):
        summary = each.document.summary
        given = (summary.pipe_length_m, summary.design_power_kw, summary.least_margin_mbar)
        figures = ["" if figure is None else locale.number(figure) for figure in given]
    warnings = sum(finding.severity is Severity.WARNING for finding in each.findings)
    folder = str(each.request.folder) if each.written else ""
    return [str(each.request.path), verdicts[each.status], folder, *figures, str(warnings)]
