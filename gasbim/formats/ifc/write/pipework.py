"""The gas system of a new model: pipes, fittings, appliances and devices, joined by ports."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from gasbim.formats.ifc.write import layout, shapes
from gasbim.formats.ifc.write.author import Entity
from gasbim.formats.ifc.write.building import Building
from gasbim.formats.ifc.write.layout import Arm, Joint, Piece
from gasbim.formats.packaged import packaged_toml
from gasbim.model.design import Pipe
from gasbim.model.geometry import Point, along, dot
from gasbim.model.language import Locale, Message, say
from gasbim.model.network import Node, Section
from gasbim.model.parts import Kind

_SOCKET_WALL_M = 0.002
_IN_LINE_COSINE = -0.999
_PIPE_COLOUR = (0.95, 0.76, 0.06)
_EQUIPMENT_COLOUR = (0.45, 0.52, 0.6)


@dataclass(frozen=True, slots=True)
class _Look:
    """A row of elements.toml."""

    ifc_class: str
    predefined: str
    size_m: Sequence[float] = ()
    form: str = "box"
    in_line: bool = False


@cache
def _looks() -> dict[str, _Look]:
    rows = packaged_toml(__package__, "elements.toml")
    return {name: _Look(**row) for name, row in rows.items()}


def _look(node: Node | None) -> _Look | None:
    return _looks().get(node.part.type or "") or _looks().get(node.kind) if node else None


class Pipework:
    """Models the sections, each with its pipe, and remembers which element is what."""

    def __init__(
        self,
        building: Building,
        nodes: Mapping[str, Node],
        lines: Sequence[tuple[Section, Pipe]],
        locale: Locale,
    ) -> None:
        self.pipes: list[list[Entity]] = [[] for _ in lines]  # by section
        self.fittings: list[tuple[Entity, tuple[int, ...]]] = []  # each with the sections that it joins
        self.at_node: dict[str, Entity] = {}
        self._building, self._author, self._locale = building, building.author, locale
        self._ports: dict[Arm, Entity] = {}
        self._shapes: dict[object, Entity] = {}
        self._frames: dict[tuple[Point, Point], Entity] = {}
        self._yellow = shapes.style(self._author, "Gas", _PIPE_COLOUR)
        self._grey = shapes.style(self._author, locale.say("Equipment", "Equipos"), _EQUIPMENT_COLOUR)
        joints, pieces = layout.cut(nodes, lines, _reaches(nodes))
        members = [self._add_joint(joint) for joint in joints]
        for piece in pieces:
            self._add_piece(piece, lines[piece.start.section][0].name)
        self._add_system([*members, *(pipe for pipes in self.pipes for pipe in pipes)])

    def _add_system(self, members: Sequence[Entity]) -> None:
        author = self._author
        system = author.rooted("IfcDistributionSystem", "", "Gas", None, None, None, "GAS")
        author.relate("IfcRelAssignsToGroup", system, members, None, system)
        author.relate("IfcRelServicesBuildings", system, system, (self._building.entity,))

    def _add_joint(self, joint: Joint) -> Entity:
        node, look = joint.node, _look(joint.node)
        if node and look:
            name = node.part.label or self._locale.term(node.part.type or node.kind)
        else:
            predefined, words = _fitting_type(joint.arms)
            look, name = _Look("IfcPipeFitting", predefined), self._locale.text(words)
        shape = self._joint_shape(joint.arms, look)
        element = self._building.add_element(
            look.ifc_class,
            name[:1].upper() + name[1:],
            joint.at_m,
            shape,
            look.predefined,
            node.name if node else None,
        )
        ends = [(along(shapes.ORIGIN, a.direction, a.length_m), a.direction, a.is_inlet) for a in joint.arms]
        self._ports.update(zip(joint.arms, self._add_ports(element, ends), strict=True))
        if node:
            self.at_node[node.name] = element
        if not node or node.kind is Kind.JUNCTION:
            self.fittings.append((element, tuple(dict.fromkeys(arm.section for arm in joint.arms))))
        return element

    def _add_piece(self, piece: Piece, name: str) -> None:
        chain = [self._ports[piece.start], self._ports[piece.end]]
        if piece.path_m:
            local_m = tuple(shapes.rounded(shapes.offset(piece.path_m[0], at_m)) for at_m in piece.path_m)
            tube = shapes.painted(
                self._author, shapes.tube(self._author, local_m, piece.start.pipe), self._yellow
            )
            shape = self._building.shape([tube], shapes.polyline(self._author, local_m))
            pipe = self._building.add_element("IfcPipeSegment", name, piece.path_m[0], shape, "RIGIDSEGMENT")
            inlet = local_m[0], shapes.opposite(piece.start.direction), True
            outlet = local_m[-1], shapes.opposite(piece.end.direction), False
            chain[1:1] = self._add_ports(pipe, [inlet, outlet])
            self.pipes[piece.start.section].append(pipe)
        for source, sink in zip(chain[::2], chain[1::2], strict=True):
            self._author.relate("IfcRelConnectsPorts", source, source, sink)

    def _add_ports(self, element: Entity, ends: Sequence[tuple[Point, Point, bool]]) -> list[Entity]:
        """Each end is a place on the element, the way that it faces, and whether gas comes in there."""
        author, ports = self._author, []
        parent, global_id = element.ObjectPlacement, element.GlobalId
        for number, (at_m, facing, is_inlet) in enumerate(ends):
            if (key := (shapes.rounded(at_m), facing)) not in self._frames:
                self._frames[key] = shapes.frame(author, *key)
            placement = author.new("IfcLocalPlacement", parent, self._frames[key])
            flow = "SINK" if is_inlet else "SOURCE"
            attributes = None, None, placement, None, flow, "PIPE", "GAS"
            ports.append(author.rooted("IfcDistributionPort", f"{global_id} {number}", None, *attributes))
        author.relate("IfcRelNests", element, element, ports)
        return ports

    def _joint_shape(self, arms: Sequence[Arm], look: _Look) -> Entity:
        """Joints that look alike share one shape."""
        key = (
            look.form,
            look.in_line,
            *look.size_m,
            *((a.direction, a.length_m, a.pipe.outside_mm) for a in arms),
        )
        if key not in self._shapes:
            solids = [self._socket(arm, arms) for arm in arms if arm.length_m or not look.size_m]
            if look.size_m:
                solids.append(self._body(look, arms))
            self._shapes[key] = self._building.shape(solids)
        return self._shapes[key]

    def _socket(self, arm: Arm, arms: Sequence[Arm]) -> Entity:
        """It runs on past the centre as far as closes the outside of a bend."""
        radius_m = arm.pipe.outside_mm / 2000 + _SOCKET_WALL_M
        straightest = min(dot(arm.direction, other.direction) for other in arms)
        is_tee = len(arms) > 2 and arm.length_m
        past_m = 0.0 if is_tee else radius_m * min(max(1 + straightest, 0.1) ** 0.5, 1.0)
        start_m, end_m = (along(shapes.ORIGIN, arm.direction, by) for by in (-past_m, arm.length_m))
        profile = shapes.disc(self._author, self._author.length(radius_m))
        return shapes.painted(
            self._author, shapes.extrusion(self._author, profile, start_m, end_m), self._yellow
        )

    def _body(self, look: _Look, arms: Sequence[Arm]) -> Entity:
        widest_m = max(arm.pipe.outside_mm for arm in arms) / 1000
        x, y, z = (max(side_m, 1.6 * widest_m) for side_m in look.size_m)
        centre_m = shapes.ORIGIN
        if not look.in_line and len(arms) == 1:
            away = shapes.opposite(arms[0].direction)
            to_face_m = min(side / 2 / abs(part) for side, part in zip((x, y, z), away, strict=True) if part)
            centre_m = along(centre_m, away, to_face_m)
        if look.form == "box":
            return shapes.painted(self._author, shapes.box(self._author, centre_m, (x, y, z)), self._grey)
        axis, length_m = (shapes.UP, z) if look.form == "standing" else ((1.0, 0.0, 0.0), x)
        ends_m = (along(centre_m, axis, by) for by in (-length_m / 2, length_m / 2))
        profile = shapes.disc(self._author, self._author.length(y / 2))
        return shapes.painted(self._author, shapes.extrusion(self._author, profile, *ends_m), self._grey)


def _reaches(nodes: Mapping[str, Node]) -> dict[str, float]:
    """Pipes stop outside an in-line device, and run right up to any other body."""
    looks = {name: _look(node) for name, node in nodes.items()}
    return {
        name: max(look.size_m) / 2 + _SOCKET_WALL_M if look.in_line else 0.0
        for name, look in looks.items()
        if look and look.size_m
    }


def _fitting_type(arms: Sequence[Arm]) -> tuple[str, Message]:
    if len(arms) > 2:
        return "JUNCTION", say("tee", "te") if len(arms) == 3 else say("manifold", "colector")
    if len(arms) == 1:
        return "EXIT", say("open end", "extremo abierto")
    if dot(arms[0].direction, arms[1].direction) > _IN_LINE_COSINE:
        return "BEND", say("elbow", "codo")
    if not math.isclose(arms[0].pipe.outside_mm, arms[1].pipe.outside_mm):
        return "TRANSITION", say("reducer", "reducción")
    return "CONNECTOR", say("coupling", "manguito")
