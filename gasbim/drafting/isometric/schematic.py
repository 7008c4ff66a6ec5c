"""A skeleton for pipes that were only listed: the main run goes straight on, and branches leave it."""

from collections import defaultdict, deque
from dataclasses import dataclass, replace

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.captions import Reference
from gasbim.drafting.isometric.skeleton import Joint, Skeleton
from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.model.geometry import Point, times

_FLAT_M = 0.005
_MOST_IN_LINE = 7  # then the main run turns, so as to go across the sheet and not off its corner
_ZIGZAG = {axes.EAST: axes.SOUTH, axes.SOUTH: axes.EAST, axes.WEST: axes.NORTH, axes.NORTH: axes.WEST}


@dataclass(frozen=True, slots=True)
class Link:
    """A section that closes a ring. It is routed once its two ends are placed."""

    position: int
    joints: dict[str, int]  # by node: the joint that it leaves from, which may be on a header


@dataclass(frozen=True, slots=True)
class _Course:
    heading: Point  # level
    side: int = 1  # where the next branch goes: 1 to the left, -1 to the right
    in_line: int = 0


_Branch = int | Reference | Link  # a section's position in the piece, a stub, or one end of a link


def schematic_skeleton(subject: Subject, piece: Piece) -> tuple[Skeleton, list[Link]]:
    plotter = _Plotter(Skeleton(subject, piece, None))
    plotter.plot()
    return plotter.skeleton, plotter.links


class _Plotter:
    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.sections = [skeleton.subject.sections[index] for index in skeleton.piece.sections]
        self.links: list[Link] = []
        self.branches: defaultdict[str, list[_Branch]] = defaultdict(list)
        self.weights: defaultdict[str, int] = defaultdict(int)  # the sections beyond each node
        self.waiting = deque([(skeleton.root, _Course(axes.EAST))])
        reached = {skeleton.root}
        for position, section in enumerate(self.sections):
            if section.end in reached:
                self.links.append(Link(position, {}))
                self.branches[section.end].append(self.links[-1])
            self.branches[section.start].append(self.links[-1] if section.end in reached else position)
            reached.add(section.end)
        linked = {link.position for link in self.links}
        for position, section in reversed(list(enumerate(self.sections))):
            self.weights[section.start] += 1 if position in linked else 1 + self.weights[section.end]

    def plot(self) -> None:
        for name, reference in self.skeleton.references():
            if reference.is_inlet:
                self.skeleton.add_stub(0, axes.WEST, name, reference)
            else:
                self.branches[name].append(reference)
        while self.waiting:
            self._spread(*self.waiting.popleft())

    def _weight(self, branch: _Branch) -> int:
        if isinstance(branch, int):
            return 1 + self.weights[self.sections[branch].end]
        return 0 if isinstance(branch, Reference) else -1

    def _vertical(self, branch: _Branch) -> Point | None:
        """Up or down, for a section that is all rise."""
        if not isinstance(branch, int):
            return None
        section = self.sections[branch]
        if abs(section.rise_m) < max(_FLAT_M, section.length_m - _FLAT_M):
            return None
        return axes.UP if section.rise_m > 0 else axes.DOWN

    def _spread(self, name: str, course: _Course) -> None:
        """Gives each branch an axis of its own; where there are too few, a header leads to more."""
        joint, left = self.skeleton.joint_of[name], self.branches[name]
        if len(left) <= len(axes.LEVEL_AXES):
            left.sort(key=self._weight, reverse=True)
        if course.in_line >= _MOST_IN_LINE:
            course = _Course(_ZIGZAG[course.heading])
        while True:
            left = [branch for branch in left if not self._rises_from(joint, name, branch, course)]
            ports = self._ports(joint, course)
            level = [branch for branch in left if not self._vertical(branch)]
            if len(level) == len(left) <= len(ports):
                break
            for branch, port in zip(level, ports[1:3], strict=False):
                self._add(joint, name, branch, port, _Course(port))
                left.remove(branch)
            joint = self.skeleton.add_header(joint, ports[0])
        onward = replace(course, side=-course.side if len(left) > 1 else course.side)
        for branch, port in zip(left, ports, strict=False):
            is_main = port == course.heading
            self._add(joint, name, branch, port, onward if is_main else _Course(port, -course.side))

    def _ports(self, joint: int, course: _Course) -> list[Point]:
        x, y, _ = course.heading
        aside: Point = (-y * course.side, x * course.side, 0.0)
        taken = self.skeleton.leaving(joint)
        ahead, behind = course.heading, axes.opposite(course.heading)
        # Off a riser, a pair of branches reads best in one line.
        on_riser = axes.UP in taken or axes.DOWN in taken
        order = (ahead, behind, aside) if on_riser else (ahead, aside, axes.opposite(aside))
        return [port for port in dict.fromkeys((*order, axes.opposite(aside), behind)) if port not in taken]

    def _rises_from(self, joint: int, name: str, branch: _Branch, course: _Course) -> bool:
        vertical = self._vertical(branch)
        if vertical is None or vertical in self.skeleton.leaving(joint):
            return False
        self._add(joint, name, branch, vertical, replace(course, in_line=-1))
        return True

    def _add(self, joint: int, name: str, branch: _Branch, port: Point, course: _Course) -> None:
        if isinstance(branch, Link):
            branch.joints[name] = joint
        elif isinstance(branch, Reference):
            self.skeleton.add_stub(joint, port, name, branch)
        else:
            self._add_section(joint, branch, port)
            self.waiting.append((self.sections[branch].end, replace(course, in_line=course.in_line + 1)))

    def _add_section(self, start: int, position: int, port: Point) -> None:
        """One that is partly rise runs level first, and then goes up or down."""
        skeleton, section = self.skeleton, self.sections[position]
        steps = [(port, section.length_m)]
        if port[2] == 0 and abs(section.rise_m) >= _FLAT_M:
            vertical = axes.UP if section.rise_m > 0 else axes.DOWN
            steps = [(port, section.length_m - abs(section.rise_m)), (vertical, abs(section.rise_m))]
        bends = [skeleton.add_joint(Joint(skeleton.joints[start].level_m)) for _ in steps[1:]]
        joints = [skeleton.past_valve(position, start, port), *bends, skeleton.add_end(position)]
        legs = [
            skeleton.add_pipe(position, joints[k], joints[k + 1], step[0]) for k, step in enumerate(steps)
        ]
        for leg, (direction, length_m) in zip(legs, steps, strict=True):
            leg.chord_m = times(direction, length_m)
        skeleton.dress(position, legs[0], legs[0])
        for leg in legs[1:]:
            skeleton.write_length(leg, abs(section.rise_m))
