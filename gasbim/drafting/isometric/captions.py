"""What is written beside each section and node."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gasbim.drafting.isometric.lettering import Words, short_name
from gasbim.drafting.isometric.pens import FAULT_PEN, NODE_PEN, TEXT_PEN
from gasbim.drafting.isometric.subject import Subject
from gasbim.model.design import FAILS, Installation, Load, Storage
from gasbim.model.language import Locale, capital
from gasbim.model.parts import SOURCES, ApplianceType, Kind, Use

_MBAR_PER_BAR = 1000


@dataclass(frozen=True, slots=True)
class Reference:
    """Where a pipe goes on. The sheets' numbers are known only once all are laid out."""

    sections: tuple[int, ...]  # on the other sheets
    is_inlet: bool

    def text(self, locale: Locale, numbers: Iterable[int]) -> str:
        first, *others = sorted(set(numbers))
        if not others:
            sheets = locale.say("sheet {n}", "hoja {n}", n=first)
        else:
            joint = ", " if len(others) == 1 else "–"
            sheets = locale.say("sheets {n}", "hojas {n}", n=f"{first}{joint}{others[-1]}")
        if self.is_inlet:
            return locale.say("from {sheets}", "viene de {sheets}", sheets=sheets)
        return locale.say("see {sheets}", "ver {sheets}", sheets=sheets)

    def longest_text(self, subject: Subject) -> str:
        highest = 10 ** len(str(2 * len(subject.sections))) - 1
        return self.text(subject.locale, (highest, highest - 1)[: len(self.sections)])


def pressure_text(locale: Locale, mbar: float) -> str:
    """A calculated pressure."""
    if abs(mbar) >= _MBAR_PER_BAR:
        return f"{locale.number(mbar / _MBAR_PER_BAR, 2)} bar"
    return f"{locale.number(mbar, 1)} mbar"


def set_pressure_text(locale: Locale, mbar: float) -> str:
    """A pressure that was chosen, without idle zeros."""
    if mbar >= _MBAR_PER_BAR:
        return locale.say("{p} bar", "{p} bar", p=round(mbar / _MBAR_PER_BAR, 3))
    return locale.say("{p} mbar", "{p} mbar", p=round(float(mbar), 1))


def level_text(locale: Locale, level_m: float) -> str:
    sign = "±" if abs(level_m) < 0.005 else "+" if level_m > 0 else "-"
    return sign + locale.number(abs(level_m))


def installation_word(locale: Locale, installation: Installation) -> str:
    return capital(locale.term(Kind.DWELLING if installation.use is Use.DWELLING else Kind.PREMISES))


def section_label(subject: Subject, index: int, is_common: bool) -> tuple[Words, ...]:
    """The first line goes above the pipe, and the others below."""
    sized, locale = subject.design.sections[index], subject.locale
    if subject.is_joint(index):
        return ()
    pen = TEXT_PEN if sized.ok else FAULT_PEN
    lines = [Words(f"{locale.number(sized.section.length_m)} m", pen=pen)]
    if sized.pipe:
        lines.append(Words(short_name(sized.pipe.label), pen=pen))
    if is_common and sized.section.length_m:
        lines.append(Words(f"{locale.number(sized.flow_as_sold)} {subject.design.gas.flow_unit}", pen=pen))
    if not sized.ok:
        lines.append(Words(locale.text(FAILS), bold=True, pen=pen))
    return tuple(lines)


def node_caption(subject: Subject, names: Sequence[str]) -> tuple[Words, ...]:
    """`names` are one node's in each of the dwellings that share the sheet."""
    name, locale = names[0], subject.locale
    kind, title = subject.nodes[name].kind, short_name(name)
    if name in subject.loads:
        return _load_caption(subject, title, [subject.loads[twin] for twin in names])
    if kind in SOURCES:
        title = f"{title} · {capital(locale.term(kind))}"
    lines = [Words(title, bold=True, pen=NODE_PEN), *map(Words, _device_lines(subject, name))]
    if name in subject.devices and not subject.devices[name].ok:
        lines.append(Words(locale.text(FAILS), bold=True, pen=FAULT_PEN))
    return tuple(lines)


def _device_lines(subject: Subject, name: str) -> Iterator[str]:
    if storage := subject.storage.get(name):
        yield from _storage_lines(subject.locale, storage)
    if (device := subject.devices.get(name)) and device.model:
        yield short_name(device.model)
    if stage := subject.design.stages.get(name):
        yield set_pressure_text(subject.locale, stage.set_mbar)
    # The table's pressures jump by this much at a meter.
    if device and device.node.kind is Kind.METER and (loss_mbar := device.p_in_mbar - device.p_out_mbar) > 0:
        yield f"Δp {subject.locale.number(loss_mbar)} mbar"


def _storage_lines(locale: Locale, storage: Storage) -> Iterator[str]:
    if storage.cylinders_in_service and storage.content_kg:
        yield locale.say(
            "{n} × {kg} kg in service",
            "{n} × {kg} kg en servicio",
            n=storage.cylinders_in_service,
            kg=round(float(storage.content_kg), 1),
        )
    if storage.volume_m3:
        volume = round(float(storage.volume_m3), 3)
        yield locale.say("{n} × {v} m³", "{n} × {v} m³", n=storage.tanks or 1, v=volume)


def _load_caption(subject: Subject, name: str, twins: Sequence[Load]) -> tuple[Words, ...]:
    load, locale = twins[0], subject.locale
    pressure = pressure_text(locale, min(twin.pressure_mbar for twin in twins))
    lines = [
        Words(f"{name} · {capital(_load_kind(locale, load))}", bold=True, pen=NODE_PEN),
        Words(_rating(locale, load)),
    ]
    if load.ok:
        return *lines, Words(pressure)
    least = pressure_text(locale, load.min_pressure_mbar)
    verdict = f"{pressure} < {least}" if load.margin_mbar < 0 else pressure
    if load.margin_mbar < 0 and pressure == least:  # rounding hides the difference
        lacks = {"p": pressure, "mbar": -float(load.margin_mbar)}
        verdict = locale.say("{p}, {mbar:.1g} mbar short", "{p}; faltan {mbar:.1g} mbar", **lacks)
    return *lines, Words(verdict, pen=FAULT_PEN), Words(locale.text(FAILS), bold=True, pen=FAULT_PEN)


def _load_kind(locale: Locale, load: Load) -> str:
    if load.node.kind is not Kind.APPLIANCE:
        return locale.term(load.node.kind)
    return locale.term(load.type or ApplianceType.OTHER)


def _rating(locale: Locale, load: Load) -> str:
    """In kW, unless the user gave it as a flow or in another unit."""
    part = load.node.part
    rating = locale.say("{p} kW", "{p} kW", p=round(float(load.power_kw), 2))
    if load.assumed:
        return locale.say("{rating} (assumed)", "{rating} (supuesta)", rating=rating)
    for flow, unit in ((part.flow_m3h, "m³/h"), (part.flow_kgh, "kg/h")):
        if flow is not None:
            return locale.say("{q} {unit}", "{q} {unit}", q=round(float(flow), 3), unit=unit)
    typed = part.rating_text
    return short_name(typed) if typed and "kw" not in typed.casefold() else rating
