"""The elements that could be part of a pipe network, and the role of each."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import ifcopenshell

from gasbim.formats.ifc.read import words
from gasbim.formats.ifc.read.entities import Entity, attribute, text
from gasbim.formats.ifc.read.relations import Relations
from gasbim.formats.ifc.read.values import PropertySet, PropertySets
from gasbim.model.parts import LOADS, SOURCES, Kind
from gasbim.vocabulary import Vocabulary

_ROOTS = (
    "IfcDistributionElement",
    "IfcBuildingElementProxy",
    "IfcFurnishingElement",
    "IfcElementAssembly",
    "IfcDiscreteAccessory",
)
_GENERIC = re.compile(r"Ifc(Distribution(Flow)?Element|EnergyConversionDevice|Flow(?!Meter|Instrument)\w+)")
_OPEN_CHANNELS = ("GUTTER", "CULVERT")
_SERIAL = re.compile(r":\d+$")  # Revit ends each name with the element's id


class Category(StrEnum):
    """The keys of [classes] in words.toml."""

    PIPE = "pipe"
    FITTING = "fitting"
    VALVE = "valve"
    METER = "meter"
    INLINE = "inline"
    TANK = "tank"
    BURNER = "burner"
    TERMINAL = "terminal"
    FIXTURE = "fixture"
    OBJECT = "object"
    NAMEABLE = "nameable"
    FOREIGN = "foreign"

    @property
    def is_in_line(self) -> bool:
        """Whether what flows into it flows on."""
        return self in ("pipe", "fitting", "valve", "meter", "inline")


@dataclass(slots=True, eq=False)
class Element:
    entity: Entity
    id: int
    ref: str
    name: str  # without a serial number, so that alike elements share it
    type: Entity
    class_name: str  # the most telling of its own and its type's, without "Ifc"
    category: Category
    predefined: str
    texts: tuple[str, ...]  # its name, its type's, and what else describes it
    sets: list[PropertySet]  # its own, then its type's

    @property
    def label(self) -> str:
        return self.texts[0] if self.texts else self.class_name

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (text(self.entity.Name), *self.texts, self.entity.is_a()))))

    def sets_named(self, name: str) -> list[PropertySet]:
        return [each for each in self.sets if each.name == name]


@cache
def _category(schema: str, class_name: str) -> Category:
    listed = {f"Ifc{name}": key for key, names in words.table("classes").items() for name in names}
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(class_name).as_entity()
    while declaration:
        if key := listed.get(declaration.name().removesuffix("Type")):
            return Category(key)
        declaration = declaration.supertype()
    return Category.OBJECT


def _predefined(entity: Entity) -> str:
    value = text(attribute(entity, "PredefinedType"))
    return "" if value in ("NOTDEFINED", "USERDEFINED") else value


class _Reader:
    def __init__(self, schema: str, relations: Relations, sets: PropertySets, vocabulary: Vocabulary) -> None:
        self._schema, self._relations, self._sets, self._vocabulary = schema, relations, sets, vocabulary
        self._types: dict[int, tuple[str, str, tuple[str, ...]]] = {}

    def read(self, entity: Entity) -> Element | None:
        type_ = self._relations.types.get(entity.id())
        class_name, (type_class, type_predefined, type_texts) = entity.is_a(), self._of_type(type_)
        if type_class and _GENERIC.fullmatch(class_name):
            class_name = type_class
        name = _SERIAL.sub("", text(entity.get_argument(2)))
        object_type, description = _SERIAL.sub("", text(entity.get_argument(4))), text(entity.get_argument(3))
        texts = tuple(dict.fromkeys(filter(None, (name, *type_texts, object_type, description))))
        predefined = type_predefined or _predefined(entity)
        category = self._by_name(_category(self._schema, class_name), name, predefined)
        if category is Category.NAMEABLE:
            category = Category.FIXTURE if self._is_equipment(entity, name) else Category.FOREIGN
        if category is Category.FOREIGN:
            return None
        sets = self._sets.of(entity) + self._sets.of_type(type_)
        ref, class_name = text(entity.get_argument(0)), class_name[3:].removesuffix("Type")
        return Element(entity, entity.id(), ref, name, type_, class_name, category, predefined, texts, sets)

    def _of_type(self, type_: Entity) -> tuple[str, str, tuple[str, ...]]:
        if type_ is None:
            return "", "", ()
        if type_.id() not in self._types:
            tells = type_.is_a("IfcDistributionElementType") and not _GENERIC.fullmatch(type_.is_a()[:-4])
            texts = text(attribute(type_, "Name")), text(attribute(type_, "ElementType"))
            self._types[type_.id()] = type_.is_a() if tells else "", _predefined(type_), texts
        return self._types[type_.id()]

    def _is_equipment(self, entity: Entity, name: str) -> bool:
        """An assembly's parts are read for themselves."""
        part = self._vocabulary.part_named(name)
        is_named = part is not None and part.kind in (*LOADS, *SOURCES, Kind.REGULATOR, Kind.METER)
        is_whole = is_named and not any(each.is_a("IfcRelAggregates") for each in entity.IsDecomposedBy)
        return is_whole and not words.name_says(name) & {"not_pipe", "gutter"}

    def _by_name(self, category: Category, name: str, predefined: str) -> Category:
        """Gutters are pipe segments too, and some programs export pipes and fittings as mere objects."""
        says = words.name_says(name)
        if category is Category.PIPE and (predefined in _OPEN_CHANNELS or "gutter" in says):
            return Category.FOREIGN
        if category is Category.OBJECT and says and not self._vocabulary.part_named(name):
            if "not_pipe" in says:
                return Category.FOREIGN
            if says & {"pipe", "fitting"}:
                return Category.FITTING if says & {"fitting", "tee"} else Category.PIPE
        return category


def read_elements(
    model: ifcopenshell.file, relations: Relations, sets: PropertySets, vocabulary: Vocabulary
) -> dict[int, Element]:
    """By id, in the order of the file."""
    roots = (*_ROOTS, "IfcEquipmentElement") if model.schema == "IFC2X3" else _ROOTS
    reader = _Reader(model.schema_identifier, relations, sets, vocabulary)
    entities = sorted((each for root in roots for each in model.by_type(root)), key=lambda each: each.id())
    return {element.id: element for element in map(reader.read, entities) if element}
