"""One file, from start to finish: read, connect, size, draft, write."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from gasbim.formats.bulk import collector_paused
from gasbim.guard import guarded
from gasbim.model.design import Design
from gasbim.model.findings import Finding, UnusableError
from gasbim.model.language import Language, say
from gasbim.pipeline.folder import RESULT_NAME, Folder
from gasbim.pipeline.options import Options, Output, language_of
from gasbim.pipeline.outputs import Files, Progress, design_files, issue_files
from gasbim.pipeline.reading import Reading, read
from gasbim.pipeline.steps import Job, connect, solve
from gasbim.results.findings import failure, json_locale
from gasbim.results.schema import Failure, Result

DocumentT = TypeVar("DocumentT", Result, Failure)


@dataclass(frozen=True)
class Request:
    path: Path
    options: Options
    check: bool = False
    folder: Path | None = None  # None writes nothing
    wanted: Collection[Output] = tuple(Output)


@dataclass(frozen=True)
class Run:
    request: Request
    document: Result | Failure
    findings: tuple[Finding, ...]
    language: Language | None  # where one was asked for
    design: Design | None = None
    written: tuple[str, ...] = ()

    @property
    def status(self) -> int:
        return 2 if isinstance(self.document, Failure) else int(not self.document.ok)


def run(request: Request, progress: Progress = lambda _: None) -> Run:
    path, reading = request.path, None
    try:
        with guarded(path.name), collector_paused():
            progress(say("Reading {name}", "Leyendo {name}", name=path.name))
            reading = read(path, request.options)
            if request.folder and Output.DRAWING in request.wanted and (reading.dxf or reading.ifc):
                Folder(request.folder, path).refuse_own_folder()
            progress(say("Joining the pipes", "Uniendo las tuberías"))
            network = connect(reading, request.check)
            progress(say("Calculating", "Calculando"))
            job = solve(reading, network, request.check)
            return _deliver(request, job, progress)
    except UnusableError as fault:
        return _refuse(request, reading, fault.findings)


def _deliver(request: Request, job: Job, progress: Progress) -> Run:
    files = design_files(job, request.wanted, progress) if request.folder else Files()
    delivery = _Delivery(request, files)
    design = replace(job.design, findings=(*job.design.findings, *delivery.findings))
    result = delivery.write(replace(job, design=design).result())
    return Run(request, result, design.findings, job.reading.settings.language, design, tuple(delivery.named))


def _refuse(request: Request, reading: Reading | None, findings: tuple[Finding, ...]) -> Run:
    """A drawing that was read comes back with its faults circled."""
    language = reading.settings.language if reading else language_of(request.options)
    locale = json_locale(language)
    findings += tuple(each for each in (reading.findings if reading else ()) if each not in findings)
    can_write = not any(finding.code in ("unwritable", "internal-error") for finding in findings)
    if reading and request.folder and can_write:
        try:
            with guarded(request.path.name):
                delivery = _Delivery(request, issue_files(reading, findings, request.wanted, locale))
                found = (*findings, *delivery.findings)
                document = delivery.write(failure(request.path.name, found, locale))
                return Run(request, document, found, language, None, tuple(delivery.named))
        except UnusableError as fault:
            findings += fault.findings
    return Run(request, failure(request.path.name, findings, locale), findings, language)


class _Delivery:
    """What goes into the folder. The JSON comes last, since it reports on the rest."""

    def __init__(self, request: Request, files: Files) -> None:
        self._folder = Folder(request.folder, request.path) if request.folder else None
        self._files, self._with_json = files, Output.JSON in request.wanted
        self.named: dict[str, bytes] = {}
        self.findings = [*files.findings]
        if self._folder:
            kept, notices = self._folder.rescue(files)
            self.named = self._folder.named(files) | kept
            self.findings += notices + self._folder.stale([*self.named, *[RESULT_NAME] * self._with_json])

    def write(self, document: DocumentT) -> DocumentT:
        if self._folder:
            document = document.model_copy(
                update={"drawing_sha256": self._folder.drawing_sha256(self._files)}
            )
            if self._with_json:
                self.named[RESULT_NAME] = f"{document.to_json()}\n".encode()
            if self.named:
                self._folder.write(self.named)
        return document
