"""What a name or a label means."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache
from itertools import pairwise
from typing import Any

from gasbim.model.building import RoomUse
from gasbim.model.language import Message
from gasbim.model.parts import LOADS, ApplianceType, DrawnPipe, Family, Fitting, Kind, Part
from gasbim.model.quantities import QuantityError
from gasbim.vocabulary.figures import with_figures
from gasbim.vocabulary.phrases import Match, Phrases, Words, split_words
from gasbim.vocabulary.sizes import read_size

_LARGEST_INSTANT_HEATER_L = 30
_MOST_BURNERS = 12
_POWER_SIGN = re.compile(r"\bp\s*[=:]", re.IGNORECASE)  # "P=45 kW" is no P-45 cylinder


class Role(StrEnum):
    PART = "part"
    RISER = "riser"
    ARROW = "arrow"
    FOREIGN = "not_a_part"  # known, and no part of a gas installation
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Reading:
    role: Role
    part: Part = field(default_factory=Part)  # with no kind, it holds only figures: "24 kW"
    doubtful: bool = False  # the word also names a room or something else
    serves: Part | None = None  # the rated appliance of "llave de caldera 24 kW"
    fault: Message | None = None  # a figure that could not be read


_PARTS = (
    {kind.value: Part(kind) for kind in Kind}
    | {type_.value: Part(Kind.APPLIANCE, type=type_) for type_ in ApplianceType}
    | {valve.value: Part(Kind.VALVE, fitting=valve) for valve in Fitting if valve.endswith("_valve")}
    | {"joint": Part(Kind.JUNCTION)}
)


class Vocabulary:
    def __init__(
        self, data: Mapping[str, Any], extra: Mapping[str, Sequence[str]], code: str | None = None
    ) -> None:
        self._data, self._extra = data, extra
        self._linking = frozenset(data["linking"])
        romance, english = data["parts"]["romance"], data["parts"]["english"]
        self._parts = self._phrases(english, romance, data["regional"].get(code, {}))
        self._english = Phrases([english], self._linking)
        self._rooms = self._phrases(data["rooms"])
        self._materials = self._phrases(data["materials"])
        self._marks = {key: self._phrases({key: phrases}) for key, phrases in data["marks"].items()}
        self._storeys = Phrases([data["storeys"]], self._linking)
        # A drawing repeats a few names thousands of times.
        self.words = cache(self._words)
        self.read = cache(self._read)
        self.find = cache(self._find)
        self.pipe_named = cache(self._pipe_named)

    def under_code(self, code: str | None) -> "Vocabulary":
        """The same, with the meanings of that code's country: an "estufa" cooks in Mexico."""
        return Vocabulary(self._data, self._extra, code) if code in self._data["regional"] else self

    def names_gas(self, name: str) -> bool:
        return self.says("gas_layer", name) and not self.says("not_gas_layer", name)

    def part_named(self, text: str) -> Part | None:
        """The gas part that a name or label stands for, with the figures that it gives."""
        reading = self.read(text)
        return reading.part if reading.role is Role.PART else None

    def room_named(self, text: str) -> RoomUse | None:
        reading = self.read(text)
        if reading.part.is_rated or (reading.role is Role.PART and not reading.doubtful):
            return None
        uses = [RoomUse(match.key) for match in self._rooms.find(self.words(text))]
        # "Cuarto de baño" and "salón-cocina" are known by their more telling word.
        return next((use for use in uses if use is not RoomUse.OTHER), uses[0] if uses else None)

    def says(self, mark: str, text: str) -> bool:
        return self.find(mark, text) is not None

    def _find(self, mark: str, text: str) -> Match | None:
        """The first word of one of the lists under [marks], by its place among `words(text)`."""
        return self._marks[mark].first(self.words(text))

    def storey_numbers(self, text: str) -> list[int]:
        """Those that are spelt out: "planta baja" is 0."""
        return list(dict.fromkeys(int(match.key) for match in self._storeys.find(self.words(text))))

    def _phrases(self, *tables: Mapping[str, Sequence[str]]) -> Phrases:
        own = {key: phrases for key, phrases in self._extra.items() if any(key in table for table in tables)}
        return Phrases([*tables, own], self._linking)

    def _words(self, text: str) -> Words:
        return split_words(_POWER_SIGN.sub(" ", text), self._linking)

    def _pipe_named(self, text: str) -> DrawnPipe | None:
        """The material and size that a text gives, unless it is another service's pipe."""
        if self.says("other_service", text) and not self.names_gas(text):
            return None
        material = self._materials.first(self.words(text))
        pipe = read_size(text, Family(material.key) if material else None)
        return pipe if pipe.family or pipe.has_size else None

    def _read(self, text: str) -> Reading:
        matches = list(self._parts.find(self.words(text)))
        head = self._head(matches)
        if self._is_foreign(text, head):
            return Reading(Role.FOREIGN)
        if head is None:
            return self._figures(Reading(Role.UNKNOWN), text)
        doubtful = head.phrase in self._marks["doubtful"] and not self.names_gas(text)
        serves = self._served(matches, head, text)
        if head.key not in _PARTS:
            return Reading(Role(head.key), doubtful=doubtful, serves=serves)
        part = replace(_PARTS[head.key], label=" ".join(text.split()))
        reading = self._figures(Reading(Role.PART, part, serves=serves), text)
        bare = replace(reading.part, sealed=None) == part
        return replace(reading, doubtful=doubtful and bare and not reading.fault)

    def _head(self, matches: Sequence[Match]) -> Match | None:
        """The phrase that says what the thing is: the first, or the last of an English compound."""
        head = matches[0] if matches else None
        for before, match in pairwise(matches):
            if match.start != before.end or not all(m.phrase in self._english for m in (before, match)):
                break
            head = match
        if head and head.key == Kind.APPLIANCE:
            # "Aparato: caldera"
            return next((match for match in matches if match.key in set(ApplianceType)), head)
        return head

    def _is_foreign(self, text: str, head: Match | None) -> bool:
        if self.names_gas(text):
            return False
        is_load = head is None or _PARTS.get(head.key, Part()).kind in LOADS
        return self._burns_no_gas(text, head) or (not is_load and self.says("other_service", text))

    def _burns_no_gas(self, text: str, head: Match | None) -> bool:
        """True of "horno eléctrico"; not of "cocina con horno eléctrico" or "electric ignition boiler"."""
        fuel, aside = self.find("other_fuel", text), self.find("accessory", text)
        return fuel is not None and not (
            head and aside and aside.start < fuel.end + (head.start < fuel.start)
        )

    def _served(self, matches: Sequence[Match], head: Match, text: str) -> Part | None:
        loads = [match for match in matches if _PARTS.get(match.key, Part()).kind in LOADS]
        if loads and head not in loads:
            with suppress(QuantityError):
                part = with_figures(replace(_PARTS[loads[0].key], label=" ".join(text.split())), text)
                return part if part.is_rated else None
        return None

    def _figures(self, reading: Reading, text: str) -> Reading:
        try:
            part = with_figures(reading.part, text)
        except QuantityError as fault:
            return replace(reading, fault=fault.message)
        if part.kind is Kind.VALVE and self.says("closed", text):
            part = replace(part, closed=True)
        if part.kind is Kind.APPLIANCE:
            part = self._described(part, text)
        return replace(reading, part=part)

    def _described(self, part: Part, text: str) -> Part:
        if self.says("sealed", text) or self.says("open_flued", text):
            part = replace(part, sealed=self.says("sealed", text))
        if burners := self._burners(text):
            cooks = part.type is ApplianceType.SPACE_HEATER
            part = replace(part, burners=burners, type=ApplianceType.COOKER if cooks else part.type)
        if part.water_l and part.type is ApplianceType.WATER_HEATER:
            # "Calentador de 11 litros" is litres a minute; "terma de 80 litros" is a tank.
            if part.water_l > _LARGEST_INSTANT_HEATER_L:
                return replace(part, type=ApplianceType.STORAGE_HEATER)
            return replace(part, water_lmin=part.water_lmin or part.water_l, water_l=None)
        return part

    def _burners(self, text: str) -> int | None:
        words = self.words(text)
        counts = (words[match.start - 1] for match in self._marks["burners"].find(words) if match.start)
        return next((int(n) for n in counts if n.isdigit() and len(n) < 3 and int(n) <= _MOST_BURNERS), None)
