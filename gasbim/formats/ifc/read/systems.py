"""The model's systems, and which of them carry gas."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

import ifcopenshell

from gasbim.formats.ifc.read.elements import Category, Element
from gasbim.formats.ifc.read.entities import Entity, attribute, text
from gasbim.formats.ifc.read.relations import Relations, related
from gasbim.formats.ifc.read.values import PropertySets, meaning_of
from gasbim.model.findings import Finding, UnusableError, error, suggest, warning
from gasbim.model.language import say
from gasbim.vocabulary import Vocabulary
from gasbim.vocabulary.phrases import unaccented

NO_SYSTEM = "(none)"
_NEVER_FUEL = frozenset({"EXHAUST", "VENT", "VENTILATION", "REFRIGERATION", "COMPRESSEDAIR", "VACUUM", "OIL"})
_NOT_SYSTEMS = ("IfcZone", "IfcStructuralAnalysisModel", "IfcBuildingSystem", "IfcBuiltSystem")


@dataclass(slots=True, eq=False)
class System:
    name: str
    members: set[int] = field(default_factory=set)
    aliases: tuple[str, ...] = ()  # what else --system may give
    is_gas: bool = False
    maybe_gas: bool = False  # some fuel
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
        self._verdicts: dict[tuple[str, ...], bool] = {}
        self._layers: dict[int, str] | None = None
        self.all = list(self._declared())
        self.all += self._implied()

    def has_pipes(self, system: System) -> bool:
        return any(self._elements[key].category is Category.PIPE for key in system.members)

    def chosen(self, asked: Sequence[str]) -> tuple[list[System], list[Finding]]:
        if asked:
            return list(dict.fromkeys(each for name in asked for each in self._named(name))), []
        gas = [system for system in self.all if system.is_gas]
        fuels = [system for system in self.all if system.maybe_gas]
        if any(map(self.has_pipes, gas)) or not fuels:
            return gas, []
        message = say(
            "No system is marked as gas, so the fuel system {names} was taken. To change it, give --system.",
            "Ningún sistema es de gas; se ha tomado el de combustible {names}. Para cambiarlo, use --system.",
            names=[system.name for system in fuels],
        )
        return gas + fuels, [warning("system-guessed", message)]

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
            exclusive=group.is_a("IfcSystem"),
        )

    def say_gas(self, texts: tuple[str, ...]) -> bool:
        """The first service that is named counts: "Agua caliente caldera de gas" is water."""
        if texts not in self._verdicts:
            self._verdicts[texts] = next((v for v in map(self._verdict, texts) if v is not None), False)
        return self._verdicts[texts]

    def _verdict(self, name: str) -> bool | None:
        gas, other = (self._vocabulary.find(mark, name) for mark in ("gas_layer", "other_service"))
        if gas and (not other or gas.start < other.start):
            return self._vocabulary.names_gas(name)
        return False if other else None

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
                        name, System(name, is_gas=is_gas, exclusive=name != NO_SYSTEM)
                    )
                    system.members.add(element.id)
        return list(implied.values())

    def _own_system(self, element: Element, is_declared: bool) -> tuple[str, bool]:
        stated = tuple(filter(None, (each.text() for each in meaning_of(element.sets, "system"))))
        if self.say_gas(stated):
            return next(name for name in stated if self._verdict(name)), True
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
