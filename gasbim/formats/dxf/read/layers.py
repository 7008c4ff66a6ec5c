"""The layer table, and how an entity takes its looks from its layer and its block."""

import re
from dataclasses import dataclass

from ezdxf.document import Drawing

from gasbim.formats.dxf.read.blocks import BY_BLOCK, BY_LAYER, Pen
from gasbim.formats.dxf.read.strings import Strings
from gasbim.vocabulary import Vocabulary

# An external reference's layers bear its name: BASE|WALLS, or BASE$0$WALLS once it is bound.
_XREF_PREFIX = re.compile(r".*(\||\$\d+\$)")


def own_name(layer: str) -> str:
    return _XREF_PREFIX.sub("", layer)


def is_other_service(layer: str, vocabulary: Vocabulary) -> bool:
    marks = ("other_service", "other_fuel", "not_gas_layer")
    return any(vocabulary.says(mark, own_name(layer)) for mark in marks)


@dataclass(frozen=True, slots=True)
class Layer:
    name: str
    colour: int = 7
    linetype: str = "CONTINUOUS"
    off: bool = False
    frozen: bool = False

    @property
    def hidden(self) -> bool:
        return self.off or self.frozen


class Layers:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._layers: dict[str, Layer] = {}

    def add(self, document: Drawing, strings: Strings, xref: str) -> None:
        """What the host says of a reference's layer stands."""
        entries = list(document.layers)
        # LibreDWG's converter marks nearly every layer off; nobody draws so.
        all_off = len(entries) > 3 and sum(entry.is_off() for entry in entries) >= 0.8 * len(entries)
        for entry in entries:
            name, linetype = xref + strings.name(entry.dxf.name), strings.name(entry.dxf.linetype).upper()
            layer = Layer(
                name, abs(entry.dxf.color), linetype, entry.is_off() and not all_off, entry.is_frozen()
            )
            self._layers.setdefault(name.casefold(), layer)

    def __getitem__(self, name: str) -> Layer:
        """A layer needs no entry in the table, and its name has no case."""
        key = name.casefold()
        if key not in self._layers:
            self._layers[key] = Layer(name)
        return self._layers[key]

    def names(self) -> list[str]:
        return [layer.name for layer in self._layers.values()]

    def names_gas(self, name: str) -> bool:
        return self._vocabulary.names_gas(own_name(name))

    def has_gas_in(self, xref: str) -> bool:
        prefix = f"{xref}|".casefold()
        return any(key.startswith(prefix) and self.names_gas(each.name) for key, each in self._layers.items())

    def shown(self, pen: Pen, insert: Pen) -> Pen:
        """How an entity shows inside a block whose insert shows with that pen."""
        layer = self[insert.layer if pen.layer == "0" else pen.layer]
        colour = {BY_LAYER: layer.colour, BY_BLOCK: insert.colour}.get(pen.colour, pen.colour)
        linetype = {"BYLAYER": layer.linetype, "BYBLOCK": insert.linetype}.get(pen.linetype, pen.linetype)
        return Pen(layer.name, colour, linetype)
