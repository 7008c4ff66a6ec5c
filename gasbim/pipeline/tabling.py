"""Capacity tables and longest runs, from options as the user types them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gasbim.codes import load_code
from gasbim.engine.tables import CapacityTable, LongestRun, capacity_table, longest_run
from gasbim.formats.project.parts import read_part
from gasbim.formats.project.values import read_choice, read_drop, read_quantity
from gasbim.model.findings import UnusableError, error, suggest
from gasbim.model.language import Language, say
from gasbim.model.parts import ApplianceType, Kind, Part
from gasbim.model.quantities import Measure
from gasbim.pipeline.options import Options, read_option
from gasbim.pipeline.reading import settings_alone


@dataclass(frozen=True)
class Question:
    drop: str | None = None
    size: str | None = None
    load: str | None = None
    lengths: Sequence[str] = ()
    meter_loss: str | None = None


@dataclass(frozen=True)
class Answer:
    language: Language | None
    table: CapacityTable
    runs: tuple[LongestRun, ...] = ()  # where a load was given


def _load(text: str) -> Part:
    if not any(letter.isdigit() for letter in text):
        return Part(Kind.APPLIANCE, type=ApplianceType(read_choice(text, ApplianceType)))
    quantity = read_quantity(text, Measure.POWER, Measure.VOLUME_FLOW, Measure.MASS_FLOW)
    key = "power" if quantity.measure is Measure.POWER else "flow"
    return read_part({"kind": "appliance", key: text}, say("--load", "--load"))


def answer(question: Question, options: Options) -> Answer:
    settings = settings_alone(options)
    code = load_code(settings.code, settings.where("project.code"))
    drop = read_option("drop", question.drop, read_drop)
    given = (
        read_option("length", text, lambda t: read_quantity(t, Measure.LENGTH)) for text in question.lengths
    )
    table = capacity_table(code, settings, max_drop=drop, lengths_m=[each.value for each in given if each])
    if drop and table.drop_mbar < drop.of(table.pressure_mbar) - 1e-6:
        message = say(
            "--drop: that loss would leave an appliance under its least pressure; {most:.4g} mbar "
            "is the most. "
            "Give a smaller one, or a higher --pressure.",
            "--drop: esa pérdida dejaría al aparato bajo su presión mínima; el máximo es {most:.4g} mbar. "
            "Indique una menor, o una --pressure mayor.",
            most=float(table.drop_mbar),
        )
        raise UnusableError(error("bad-value", message))
    load = read_option("load", question.load, _load)
    if load is None:
        return Answer(settings.language, _only(table, question.size) if question.size else table)
    loss = read_option(
        "meter-loss", question.meter_loss, lambda t: read_quantity(t, Measure.PRESSURE, zero=True)
    )
    sizes = [question.size] if question.size else [pipe.size for pipe in table.pipes]
    loss_mbar = loss.value if loss else 0.0
    runs = (
        longest_run(code, settings, size, load, max_drop=drop, meter_loss_mbar=loss_mbar) for size in sizes
    )
    return Answer(settings.language, table, tuple(runs))


def _only(table: CapacityTable, size: str) -> CapacityTable:
    sizes = [pipe.size for pipe in table.pipes]
    wanted = [place for place, name in enumerate(sizes) if name.rstrip('"') == size.strip().rstrip('"')]
    if not wanted:
        message = say(
            "--size: '{size}' is not known. {fix}",
            "--size: '{size}' no existe. {fix}",
            size=size,
            fix=suggest(size, sizes),
        )
        raise UnusableError(error("unknown-size", message))
    return replace(
        table, pipes=(table.pipes[wanted[0]],), rows=tuple((row[wanted[0]],) for row in table.rows)
    )
