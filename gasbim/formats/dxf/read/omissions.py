"""What the drawing holds that may be gas and that the Sketch does not, and what it holds unseen."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

import shapely
from ezdxf.document import Drawing

from gasbim.formats.dxf.read.curves import CURVES
from gasbim.formats.dxf.read.layers import Layers
from gasbim.formats.dxf.read.placing import Placed
from gasbim.formats.dxf.read.strings import Strings
from gasbim.model.findings import Finding, warning
from gasbim.model.language import say
from gasbim.model.sketch import Note, Run, Symbol
from gasbim.vocabulary import Vocabulary

_NEAR_A_PIPE_M = 0.5

Item = TypeVar("Item", Symbol, Note)


def beside_pipes(hidden: Sequence[Item], runs: Sequence[Run], piped: Iterable[Symbol] = ()) -> list[Item]:
    """Hidden symbols and texts count only by a pipe or a `piped` symbol: hiding a layer drops no load."""
    if not hidden or not runs:
        return []
    pipes = shapely.STRtree([*(shapely.LineString(run.points_m) for run in runs), *map(_shape, piped)])
    shapes = [_shape(item) for item in hidden]
    return [hidden[index] for index in sorted(set(pipes.query(shapes, "dwithin", _NEAR_A_PIPE_M)[0]))]


def _shape(item: Symbol | Note) -> shapely.Geometry:
    if isinstance(item, Note) and item.points_at_m:
        return shapely.Point(item.points_at_m)
    return shapely.convex_hull(shapely.multipoints([item.at_m[:2], *item.outline_m]))


def hidden_parts(
    hidden: Iterable[Symbol | Note], kept: Iterable[Symbol | Note], vocabulary: Vocabulary
) -> Iterator[Finding]:
    kept_ids = set(map(id, kept))
    read: set[str] = set()
    left: set[str] = set()
    for item in hidden:
        text = item.text if isinstance(item, Note) else " ".join([*item.names, *item.attributes.values()])
        part = vocabulary.read(text).part
        if id(item) in kept_ids and (part.kind or part.is_rated or vocabulary.pipe_named(text)):
            read.add(item.layer)
        elif id(item) not in kept_ids and part.is_rated:
            left.add(item.layer)
    if read:
        message = say(
            "Layer {names} is switched off or frozen, but its symbols and texts beside the pipes were read. "
            "Erase those that no longer apply.",
            "La capa {names} está desactivada o inutilizada, pero se han leído sus símbolos y textos junto a "
            "las tuberías. Borre los que ya no valgan.",
            names=sorted(read),
        )
        yield warning("hidden-layer", message)
    if left:
        message = say(
            "Layer {names} is switched off or frozen, and has rated appliances that no pipe reaches. "
            "They were left out; switch it on if they belong to the installation.",
            "La capa {names} está desactivada o inutilizada y tiene aparatos con potencia a los que no llega "
            "ninguna tubería. Se han omitido; actívela si son parte de la instalación.",
            names=sorted(left),
        )
        yield warning("hidden-layer", message)


def unread_solids(
    opened: Iterable[Placed], pipe_layers: set[str], layers: Layers, strings: Strings
) -> Iterator[Finding]:
    found = [
        (placed.refs_to(entity)[-1], entity.DXFTYPE, layer)
        for placed in opened
        for entity in placed.block.opaque
        if (layer := layers.shown(placed.block.pen_of(entity, strings), placed.pen).layer) in pipe_layers
        or layers.names_gas(layer)
    ]
    if found:
        handles, kinds, names = zip(*found, strict=True)
        message = say(
            "Layer {names} has {count} solids or program-specific objects ({kinds}) that cannot be read. "
            "If they are pipes, draw their centre lines, or export the model as IFC.",
            "La capa {names} tiene {count} sólidos u objetos propios de un programa ({kinds}) que no se "
            "pueden leer. Si son tuberías, dibuje sus ejes o exporte el modelo como IFC.",
            names=sorted(set(names)),
            count=len(found),
            kinds=sorted(set(kinds)),
        )
        yield warning("unread-entities", message, refs=handles)


def pipes_on_paper(document: Drawing, layers: Layers, strings: Strings) -> Iterator[Finding]:
    for layout in document.layouts:
        drawn = () if layout.is_modelspace else {e.dxf.layer for e in layout if e.DXFTYPE in CURVES}
        if any(layers.names_gas(strings.name(layer)) for layer in drawn):
            message = say(
                "The layout {name} has lines on a gas layer, but only the model space is read. "
                "Move the pipes there (CHSPACE).",
                "La presentación {name} tiene líneas en una capa de gas, pero solo se lee el espacio modelo. "
                "Pase allí las tuberías (CAMBIARESPACIO).",
                name=strings.name(layout.name),
            )
            yield warning("paper-space", message)


def clipped(opened: Iterable[Placed], runs: Sequence[Run]) -> Iterator[Finding]:
    """XCLIP hides part of a block, but the pipes there may well feed those that show."""
    holders = {ref for run in runs for ref in run.refs[:-1]}
    for placed in opened:
        for reference in placed.block.references:
            insert = reference.entity
            ref = placed.refs_to(insert)[-1]
            if ref in holders and insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
                holders.remove(ref)
                message = say(
                    "The block {name} is clipped, and all its pipes were read, also those that do not show.",
                    "El bloque {name} está delimitado y se han leído todas sus tuberías, también las que no "
                    "se ven.",
                    name=reference.block.name,
                )
                yield warning("clipped-block", message, refs=[ref])
