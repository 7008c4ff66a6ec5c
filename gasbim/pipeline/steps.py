"""From what was read to a Design."""

from dataclasses import dataclass, replace
from pathlib import Path

from gasbim import engine, topology
from gasbim.codes import load_code
from gasbim.formats.prices import read_prices
from gasbim.model.design import Design
from gasbim.model.findings import UnusableError, error, warning
from gasbim.model.language import Locale, say
from gasbim.model.network import Network, Survey
from gasbim.model.sketch import Sketch
from gasbim.pipeline.options import Options
from gasbim.pipeline.reading import Reading, read, vocabulary_for
from gasbim.reports.bill import Bill, bill_of_materials
from gasbim.reports.estimate import Estimate, estimate
from gasbim.results.design import result_of
from gasbim.results.schema import Result
from gasbim.rules import check_rules


@dataclass(frozen=True)
class Job:
    reading: Reading
    design: Design
    bill: Bill
    estimate: Estimate | None

    def result(self) -> Result:
        """In English, unless a language was asked for."""
        reading = self.reading
        locale = self.design.locale if reading.settings.language else Locale()
        return result_of(
            self.design, self.bill, self.estimate, locale, reading.path.name, reading.project_name
        )


def compute(path: Path, options: Options | None = None, check: bool = False) -> Job:
    reading = read(path, options or Options())
    return solve(reading, connect(reading, check), check)


def survey(reading: Reading, sketch: Sketch, check: bool = False) -> Survey:
    return topology.survey(sketch, reading.settings, vocabulary_for(reading.settings), checking=check)


def connect(reading: Reading, check: bool = False) -> Network:
    if reading.sketch:
        found = survey(reading, reading.sketch, check)
        if found.network is None:
            raise UnusableError(*found.findings)
        return found.network
    if not reading.listed or not reading.listed.sections:
        message = say(
            "{name} lists no sections. If it holds a drawing's settings, run gasbim on the "
            "drawing, with --project.",
            "{name} no tiene tramos. Si son los ajustes de un plano, ejecute gasbim sobre el "
            "plano, con --project.",
            name=reading.path.name,
        )
        raise UnusableError(error("no-pipes", message))
    network = topology.root(reading.listed.nodes, reading.listed.sections)
    if reading.settings.symbols:
        message = say(
            "[[symbols]] applies to drawings, and was not used. Give a listed node its data under [nodes].",
            "[[symbols]] se aplica a planos y no se ha usado. Dé los datos de cada nudo en [nodes].",
        )
        return replace(network, findings=(*network.findings, warning("unused-rule", message)))
    return network


def solve(reading: Reading, network: Network, check: bool) -> Job:
    settings = reading.settings
    code = load_code(settings.code, settings.where("project.code"))
    prices = read_prices(settings.estimate) if settings.estimate.prices else None
    network = replace(
        network, findings=reading.findings + network.findings + (prices.findings if prices else ())
    )
    pipe_prices = prices.pipe_prices(p for m in code.materials for p in code.pipes(m)) if prices else None
    design = (engine.check if check else engine.size)(network, code, settings, pipe_prices)
    design = check_rules(design, code.rules)
    bill = bill_of_materials(design)
    priced = estimate(design, bill, prices) if prices else None
    design = replace(design, findings=design.findings + (priced.findings if priced else ()))
    return Job(reading, design, bill, priced)
