"""What a file shows, with no gas data and nothing written."""

from dataclasses import dataclass, replace
from pathlib import Path

from gasbim.guard import guarded
from gasbim.model.findings import UnusableError
from gasbim.model.network import Survey
from gasbim.model.sketch import Sketch
from gasbim.pipeline.options import Options
from gasbim.pipeline.reading import Reading, read
from gasbim.pipeline.steps import connect, survey
from gasbim.results.findings import json_locale
from gasbim.results.schema import Inspection
from gasbim.results.survey import inspection_of


@dataclass(frozen=True)
class Look:
    reading: Reading
    sketch: Sketch
    survey: Survey

    def inspection(self) -> Inspection:
        locale = json_locale(self.reading.settings.language)
        return inspection_of(
            self.sketch, self.survey, locale, self.reading.path.name, self.reading.project_name
        )


def look(path: Path, options: Options) -> Look:
    with guarded(path.name):
        reading = read(path, options)
        found = survey(reading, reading.sketch) if reading.sketch else _listed(reading)
    found = replace(found, findings=reading.findings + found.findings)
    return Look(reading, reading.sketch or Sketch("m", 1.0), found)


def _listed(reading: Reading) -> Survey:
    assert reading.listed
    nodes, sections = reading.listed.nodes, reading.listed.sections
    length_m = sum(section.length_m for section in sections)
    try:
        network = connect(reading)
    except UnusableError as fault:
        return Survey(tuple(nodes.values()), length_m, length_m, 0, 0, fault.findings, None)
    pieces = len(network.sources)
    loops = len(network.sections) - len(network.nodes) + pieces
    return Survey(tuple(network.nodes.values()), length_m, length_m, pieces, loops, network.findings, network)
