"""The steps from a file to its Sketch."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import ifcopenshell

from gasbim.formats.bulk import collector_paused
from gasbim.formats.files import unreadable
from gasbim.formats.ifc.read import building, doubts
from gasbim.formats.ifc.read.contacts import USUAL_SNAP_M
from gasbim.formats.ifc.read.elements import Category, read_elements
from gasbim.formats.ifc.read.entities import BROKEN, text
from gasbim.formats.ifc.read.gathering import Gathering
from gasbim.formats.ifc.read.leaks import leaks
from gasbim.formats.ifc.read.network import Assembly, Joined, join
from gasbim.formats.ifc.read.opening import open_model
from gasbim.formats.ifc.read.parts import Identities
from gasbim.formats.ifc.read.pipes import Pipes
from gasbim.formats.ifc.read.relations import Relations
from gasbim.formats.ifc.read.shapes import Shapes, corners
from gasbim.formats.ifc.read.systems import System, Systems
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.values import PropertySets
from gasbim.model.building import Storey
from gasbim.model.geometry import Box
from gasbim.model.language import say
from gasbim.model.limits import MAX_SECTIONS, require_within
from gasbim.model.settings import DrawingSettings
from gasbim.model.sketch import Candidate, Sketch
from gasbim.vocabulary import Vocabulary

MAX_PIPES = 10 * MAX_SECTIONS


@dataclass(frozen=True)
class IfcSource:
    model: ifcopenshell.file
    sketch: Sketch
    path: Path
    zipped: bool
    shapes: Shapes = field(repr=False)


@collector_paused()
def read_ifc(path: Path, settings: DrawingSettings, vocabulary: Vocabulary) -> IfcSource:
    """Raises UnusableError where there is no model. One with no gas pipes has an error among its findings."""
    model, zipped, findings = open_model(path)
    try:
        units = Units(model, settings.unit)
        shapes = Shapes(model, units)
        sketch = _Reader(model, units, shapes, vocabulary).sketch(settings)
    except BROKEN as fault:
        why = say(
            "it is damaged: an entity has an attribute of the wrong kind ({cause}). Export the model again.",
            "está dañado: una entidad tiene un atributo de otro tipo ({cause}). Exporte el modelo de nuevo.",
            cause=str(fault)[:120],
        )
        raise unreadable(path, why) from fault
    sketch = replace(sketch, findings=(*findings, *units.findings, *sketch.findings))
    return IfcSource(model, sketch, path, zipped, shapes)


def wall_outlines(source: IfcSource) -> dict[Storey, list[building.Ring]]:
    """The walls of each storey in plan, in metres, merged into closed rings."""
    return building.walls(source.model, source.shapes, source.sketch.storeys)


class _Reader:
    def __init__(
        self, model: ifcopenshell.file, units: Units, shapes: Shapes, vocabulary: Vocabulary
    ) -> None:
        self._model, self._units, self._shapes, self._vocabulary = model, units, shapes, vocabulary
        require_within(
            len(model.by_type("IfcFlowSegment")),
            MAX_PIPES,
            say("The number of pipes", "El número de tuberías"),
        )
        self._relations, sets = Relations(model), PropertySets()
        self._elements = read_elements(model, self._relations, sets, vocabulary)
        self._systems = Systems(model, self._elements, self._relations, sets, vocabulary)
        self._gathering = Gathering(self._elements, self._relations, shapes, Identities(units, vocabulary))

    def sketch(self, settings: DrawingSettings) -> Sketch:
        chosen, findings = self._systems.chosen(settings.systems)
        joined = (
            self._joined(chosen, USUAL_SNAP_M if settings.snap_m is None else settings.snap_m)
            if chosen
            else Joined()
        )
        candidates = self._candidates(chosen)
        if self._gathering.shapeless:
            findings.append(doubts.shapeless(self._gathering.shapeless))
        if not joined.runs:
            has_pipes = any(each.category is Category.PIPE for each in self._elements.values())
            findings.append(doubts.no_pipes(candidates, has_pipes))
        sketch = Sketch(
            self._units.name,
            self._units.metres_per_unit,
            tuple(joined.runs),
            tuple(joined.symbols),
            rooms=tuple(building.rooms(self._model, self._shapes, self._vocabulary)),
            storeys=building.storeys(self._model, self._shapes, self._units),
            candidates=candidates,
            joined=True,
            findings=(*findings, *joined.findings),
        )
        return replace(sketch, extents_m=_extents_m(sketch))

    def _joined(self, chosen: Sequence[System], snap_m: float) -> Joined:
        gathering, relations = self._gathering, self._relations
        layer_of = {key: system.name for system in reversed(chosen) for key in system.members}
        others = [system for system in self._systems.all if system.exclusive and system not in chosen]
        foreign = {key: system for system in others for key in system.members if key not in layer_of}
        gathering.gather(layer_of, foreign)
        is_pipeless = not any(map(self._systems.has_pipes, chosen))
        telling = {
            key for key in layer_of if is_pipeless and self._systems.takes_only_gas(self._elements[key])
        }
        joints, findings = join(gathering, relations, snap_m, telling)
        spoken_for = {key for key, system in foreign.items() if system.is_gas}
        joined = Assembly(gathering, joints, spoken_for).joined(
            Pipes(self._units, relations, self._vocabulary), layer_of
        )
        read = (m.element for each in gathering.members.values() for m in each if joints.carries_gas(m))
        refs = (text(each.get_argument(0)) for each in self._model.by_type("IfcElement"))
        joined.findings += [*doubts.shared_ids(read, refs), *doubts.doubles(gathering.doubles), *findings]
        if pipes := leaks(gathering, joints, relations, {key: self._elements[key] for key in foreign}):
            names = list(dict.fromkeys(foreign[pipe.id].name for pipe in pipes))
            joined.findings.append(doubts.other_systems(names, [pipe.ref for pipe in pipes]))
        return joined

    def _candidates(self, chosen: Sequence[System]) -> tuple[Candidate, ...]:
        """The chosen first, then the longest. Systems of one name are one."""
        members: dict[tuple[str, bool], set[int]] = defaultdict(set)
        for system in filter(self._systems.has_pipes, self._systems.all):
            members[system.name, system in chosen] |= system.members
        found = (
            Candidate(name, self._gathering.length_m(keys), is_chosen)
            for (name, is_chosen), keys in members.items()
        )
        return tuple(sorted(found, key=lambda each: (not each.chosen, -each.length_m, each.name)))


def _extents_m(sketch: Sketch) -> Box | None:
    points_m = [at_m for run in sketch.runs for at_m in run.points_m]
    points_m += [symbol.at_m for symbol in sketch.symbols]
    points_m += [(x, y, 0.0) for room in sketch.rooms for x, y in room.outline_m]
    if not points_m:
        return None
    least, greatest = corners(points_m)
    return least[0], least[1], greatest[0], greatest[1]
