"""The model's systems, and which of them carry gas."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache

import ifcopenshell

from gasbim.formats.ifc.read import words
from gasbim.formats.ifc.read.elements import Category, Element
from gasbim.formats.ifc.read.entities import Entity, attribute, text
from gasbim.formats.ifc.read.ratings import DRY
from gasbim.formats.ifc.read.relations import Relations, related
from gasbim.formats.ifc.read.values import PropertySets, meaning_of
from gasbim.model.findings import Finding, UnusableError, error, suggest, warning
from gasbim.model.language import say
from gasbim.vocabulary import Vocabulary
from gasbim.vocabulary.phrases import unaccented

NO_SYSTEM = "(none)"
_NEVER_FUEL = frozenset({"EXHAUST", "VENT", "VENTILATION", "REFRIGERATION", "COMPRESSEDAIR", "VACUUM", "OIL"})
_UNTYPED = frozenset({"", "NOTDEFINED", "USERDEFINED", "FUEL"})
_NOT_SYSTEMS = ("IfcZone", "IfcStructuralAnalysisModel", "IfcBuildingSystem", "IfcBuiltSystem")


@dataclass(slots=True, eq=False)
class System:
    name: str
    members: set[int] = field(default_factory=set)
    aliases: tuple[str, ...] = ()  # what else --system may give
    is_gas: bool = False
    maybe_gas: bool = False  # some fuel
    is_other: bool = False  # its name or its type says another service
    exclusive: bool = True  # false for a mere group, whose elements may yet be another system's


class Systems:
    def __init__(
        self,
        model: ifcopenshell.file,
        elements: Mapping[int, Element],
        relations: Relations,
        sets: PropertySets,
        vocabulary: Vocabulary,
    ) -> None:
        self._model, self._elements, self._relations = model, elements, relations
        self._sets, self._vocabulary = sets, vocabulary
        self._verdict = cache(self._service)
        self._layers: dict[int, str] | None = None
        self.all = list(self._declared())
        self.all += self._implied()

    def has_pipes(self, system: System) -> bool:
        return any(self._elements[key].category is Category.PIPE for key in system.members)

    def chosen(self, asked: Sequence[str]) -> tuple[list[System], list[Finding]]:
        if asked:
            return list(dict.fromkeys(each for name in asked for each in self._named(name))), []
        gas = [system for system in self.all if system.is_gas]
        if any(map(self.has_pipes, gas)):
            return gas, []
        open_ = [system for system in self.all if not system.is_other and self.has_pipes(system)]
        telling = {key for key, element in self._elements.items() if self.takes_only_gas(element)}
        linked = {other for own, other in self._relations.linked_owners() if own in telling} | telling
        likely = [s for s in open_ if s.maybe_gas] or [s for s in open_ if s.exclusive and s.members & linked]
        if not likely:  # pipes in no system may yet be joined to these
            burners = {key for key in telling if not self._elements[key].category.is_in_line}
            has_loose = burners and any(system.name == NO_SYSTEM for system in open_)
            return gas + ([System(NO_SYSTEM, burners, exclusive=False)] if has_loose else []), []
        message = say(
            "No system is named as gas, so {names} was taken, by its type or by what is in it. To change it, "
            "give --system.",
            "Ningún sistema se llama de gas; se ha tomado {names}, por su tipo o por lo que contiene. Para "
            "cambiarlo, use --system.",
            names=list(dict.fromkeys(system.name for system in likely)),
        )
        return gas + likely, [warning("system-guessed", message)]

    def takes_only_gas(self, element: Element) -> bool:
        """Whether any pipe at it is a gas pipe. A boiler's may be water."""
        if element.category.is_in_line:
            return element.predefined == "GASMETER" or (
                element.category in (Category.PIPE, Category.METER) and self.say_gas(element.texts)
            )
        if element.class_name in ("Burner", "GasTerminal"):
            return not any(self._vocabulary.says("other_fuel", each) for each in element.texts)
        part = self._vocabulary.part_named(element.label)
        is_furniture = element.class_name.startswith("Furni")
        return (
            element.category is not Category.FIXTURE and not is_furniture and bool(part and part.type in DRY)
        )

    def _named(self, asked: str) -> list[System]:
        pattern = _folded(asked)
        for matches in (str.__eq__, fnmatchcase):
            for names in (lambda system: (system.name,), lambda system: system.aliases):
                if found := [s for s in self.all if any(matches(_folded(n), pattern) for n in names(s))]:
                    return found
        known = list(dict.fromkeys(system.name for system in self.all if self.has_pipes(system)))
        message = say(
            "The model has no system '{name}'. {fix}",
            "El modelo no tiene ningún sistema '{name}'. {fix}",
            name=asked,
            fix=suggest(asked, known) if known else say("It has no pipes.", "No tiene tuberías."),
        )
        raise UnusableError(error("no-pipes", message))

    def _declared(self) -> Iterator[System]:
        held: dict[int, list[int]] = {}
        for relation, many, one in (("IfcRelAssignsToGroup", 4, 6), ("IfcRelAggregates", 5, 4)):
            for members, whole in related(self._model, relation, many, one):
                held.setdefault(whole.id(), []).extend(each.id() for each in members)
        for group in sorted(self._model.by_type("IfcGroup"), key=lambda each: each.id()):
            if not any(map(group.is_a, _NOT_SYSTEMS)) and (members := self._members(group.id(), held)):
                system = self._system(group, members)
                if system.exclusive or (system.is_gas and self.has_pipes(system)):
                    yield system

    def _members(self, group: int, held: Mapping[int, list[int]]) -> set[int]:
        """With those of its subsystems and assemblies. A port stands for its element."""
        found, waiting = {group}, [group]
        while waiting:
            new = set(held.get(waiting.pop(), ())) - found
            found |= new
            waiting += new & held.keys()
        ports = self._relations.ports
        return {ports[key].owner if key in ports else key for key in found} & self._elements.keys()

    def _system(self, group: Entity, members: set[int]) -> System:
        names = [text(attribute(group, name)) for name in ("Name", "LongName", "ObjectType", "Description")]
        predefined = text(attribute(group, "PredefinedType"))
        sets = self._sets.of(group)
        said = (*names, *(each.text() for key in ("system", "fuel") for each in meaning_of(sets, key)))
        is_other = any(self._vocabulary.says(mark, names[0]) for mark in ("not_gas_layer", "other_fuel"))
        return System(
            next(filter(None, names), text(group.GlobalId)),
            members,
            aliases=tuple(filter(None, (*names, predefined, text(group.GlobalId)))),
            is_gas=not is_other
            if predefined == "GAS"
            else predefined not in _NEVER_FUEL and self.say_gas(said),
            maybe_gas=predefined == "FUEL" and not is_other,
            is_other=is_other or predefined not in _UNTYPED or any(map(self._names_other, names)),
            exclusive=group.is_a("IfcSystem"),
        )

    def say_gas(self, texts: tuple[str, ...]) -> bool:
        return next((verdict for verdict in map(self._verdict, texts) if verdict is not None), False)

    def _service(self, name: str) -> bool | None:
        """Whether it is gas. The first that is named counts: "Agua caliente caldera de gas" is water."""
        gas, other = (
            self._place(name, "gas_layer", "fuel_gas"),
            self._place(name, "other_service", "other_service"),
        )
        if gas < other:
            return not (self._vocabulary.says("not_gas_layer", name) or "not_fuel" in words.name_says(name))
        return False if other < math.inf else None

    def _place(self, name: str, mark: str, key: str) -> float:
        """Of the first word that is in the vocabulary's list, or in the IFC one."""
        found = self._vocabulary.find(mark, name), words.first(key, self._vocabulary.words(name))
        return min((match.start for match in found if match), default=math.inf)

    def _names_other(self, name: str) -> bool:
        """And not gas too, as "Water heater gas" does."""
        return self._verdict(name) is False and not self._vocabulary.names_gas(name)

    def _implied(self) -> list[System]:
        """Systems that only the pipes' own properties, ports, names or layers tell of."""
        declared = {key for system in self.all for key in system.members}
        in_gas = {key for system in self.all if system.is_gas for key in system.members}
        implied: dict[str, System] = {}
        for element in self._elements.values():
            is_pipe = element.category is Category.PIPE
            if element.id not in in_gas and (is_pipe or element.category is Category.METER):
                name, is_gas = self._own_system(element, element.id in declared)
                if is_gas or (is_pipe and element.id not in declared):
                    system = implied.setdefault(
                        name,
                        System(
                            name,
                            is_gas=is_gas,
                            is_other=self._names_other(name),
                            exclusive=name != NO_SYSTEM,
                        ),
                    )
                    system.members.add(element.id)
        return list(implied.values())

    def _own_system(self, element: Element, is_declared: bool) -> tuple[str, bool]:
        stated = tuple(filter(None, (each.text() for each in meaning_of(element.sets, "system"))))
        # Any will do: Revit has no class for gas, so its "System Classification" is often a water one.
        if gas := next(filter(self._verdict, stated), None):
            return gas, True
        if is_declared or stated:
            return next(iter(stated), NO_SYSTEM), False
        ports = (self._relations.ports[key].entity for key in self._relations.ports_of.get(element.id, ()))
        if element.predefined == "GASMETER" or any(attribute(port, "SystemType") == "GAS" for port in ports):
            return "GAS", True
        said = (*element.texts, *self._layers_of(element))
        return (
            (next(name for name in said if self._verdict(name)), True)
            if self.say_gas(said)
            else (NO_SYSTEM, False)
        )

    def _layers_of(self, element: Element) -> Iterable[str]:
        if self._layers is None:
            self._layers = {
                item.id(): layer.Name
                for layer in self._model.by_type("IfcPresentationLayerAssignment")
                if self.say_gas((text(layer.Name),))
                for item in layer.AssignedItems or ()
            }
        shape = element.entity.Representation if self._layers else None
        shown = (shape and shape.Representations) or ()
        drawn = [*shown, *(item for each in shown for item in each.Items or ())]
        return [self._layers[each.id()] for each in drawn if each.id() in self._layers]


def _folded(name: str) -> str:
    return " ".join(unaccented(name).casefold().split())
