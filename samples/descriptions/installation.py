"""A gas installation in its building."""

from dataclasses import dataclass

from gasbim.model.geometry import Path, Point, path_length
from gasbim.model.parts import ApplianceType, Kind, Part
from samples.descriptions.building import Storey


@dataclass(frozen=True)
class Item:
    """A source, device or appliance. Its label is its name in Spanish."""

    part: Part
    at_m: Point  # its middle: at the end of a pipe, or on one of its level legs


@dataclass(frozen=True)
class Sample:
    name: str  # of its files
    title: str
    storeys: tuple[Storey, ...]
    # Centre lines, pointing downstream. Each but the first starts on an earlier one.
    pipes_m: tuple[Path, ...]
    items: tuple[Item, ...]

    @property
    def pipe_length_m(self) -> float:
        return sum(map(path_length, self.pipes_m))

    def storey_at(self, z_m: float) -> Storey:
        return next((each for each in reversed(self.storeys) if each.level_m <= z_m), self.storeys[0])


def supply(at_m: Point, pressure_mbar: float) -> Item:
    return Item(Part(Kind.SUPPLY, "Acometida", pressure_mbar=pressure_mbar), at_m)


def valve(at_m: Point) -> Item:
    return Item(Part(Kind.VALVE, "Llave"), at_m)


def regulator(at_m: Point, outlet_mbar: float) -> Item:
    return Item(Part(Kind.REGULATOR, "Regulador", outlet_mbar=outlet_mbar), at_m)


def meter(at_m: Point) -> Item:
    return Item(Part(Kind.METER, "Contador"), at_m)


def appliance(at_m: Point, label: str, type_: ApplianceType, power_kw: float) -> Item:
    return Item(Part(Kind.APPLIANCE, label, type=type_, power_kw=power_kw), at_m)
