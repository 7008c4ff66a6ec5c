"""The design, indexed for drawing, and the pieces into which it is cut."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from gasbim.drafting.isometric.axes import dominant_angle_deg
from gasbim.drafting.isometric.lettering import Ruler
from gasbim.drafting.isometric.pens import failing, stage_pens
from gasbim.drafting.isometric.runs import runs_of
from gasbim.model.design import Design, Installation
from gasbim.model.parts import WITH_UNIONS
from gasbim.model.sheets import Pen, TextWidth


@dataclass(frozen=True, slots=True)
class Piece:
    """Connected sections that share a sheet. Each comes after one that reaches its start."""

    # The indices in Design.sections: a tuple for each identical dwelling, all in the same order.
    copies: tuple[tuple[int, ...], ...]
    installations: tuple[Installation, ...] = ()  # one for each copy; none for common pipes
    is_whole: bool = False  # nothing else hangs from its source

    @property
    def sections(self) -> tuple[int, ...]:
        """Those that are drawn: the worst dwelling's."""
        return self.copies[0]

    def installations_in_order(self) -> list[Installation]:
        """As the network has them, not the worst first."""
        pairs = zip(map(min, self.copies), self.installations, strict=True)
        return [installation for _, installation in sorted(pairs, key=lambda pair: pair[0])]

    def alike(self, position: int) -> tuple[int, ...]:
        return tuple(sorted(copy[position] for copy in self.copies))


class Subject:
    def __init__(self, design: Design, text_width: TextWidth) -> None:
        self.design = design
        self.locale = design.locale
        self.ruler = Ruler(cache(text_width))
        self.nodes = design.network.nodes
        # The network's own: in a ring, the design turns some to follow the flow.
        self.sections = design.network.sections
        self._sources = set(design.network.sources)
        self.loads = {load.node.name: load for load in design.loads}
        self.devices = {device.node.name: device for device in design.devices}
        self.storage = {storage.node: storage for storage in design.storage}
        self.runs = [runs_of(section.path_m) for section in self.sections]
        self.angle_deg = dominant_angle_deg(r.chord for runs in self.runs for r in runs if not r.is_curve)
        self.stage_pens = stage_pens(map(self.stage_mbar, range(len(self.sections))))
        self.meeting: defaultdict[str, list[int]] = defaultdict(list)  # the sections at each node
        self.level_m: dict[str, float] = {}
        self._walk()

    def _walk(self) -> None:
        for index, section in enumerate(self.sections):
            start_m = self.level_m.setdefault(section.start, section.path_m[0][2] if section.path_m else 0.0)
            self.level_m.setdefault(
                section.end, section.path_m[-1][2] if section.path_m else start_m + section.rise_m
            )
            self.meeting[section.start].append(index)
            self.meeting[section.end].append(index)

    def home(self, node: str) -> int:
        """The section that first reaches a node, or that first leaves a source."""
        return self.meeting[node][0]

    def feeders(self, indices: Sequence[int]) -> dict[str, int]:
        """For each node of a piece, the first of its sections to reach it; -1 for its root."""
        found = {self.sections[indices[0]].start: -1}
        for index in indices:
            found.setdefault(self.sections[index].end, index)
        return found

    def stage_mbar(self, index: int) -> float:
        return round(self.design.stages[self.design.sections[index].stage].set_mbar, 1)

    def pen(self, index: int) -> Pen:
        pen = self.stage_pens[self.stage_mbar(index)]
        return pen if self.design.sections[index].ok else failing(pen)

    def is_joint(self, index: int) -> bool:
        """Two devices coupled with no pipe between: there is nothing to write of it."""
        return self.design.sections[index].pipe is None

    def reducer(self, index: int) -> int:
        """1 where a section is narrower than the pipe that feeds it, -1 where it is wider, and else 0."""
        start, pipe = self.sections[index].start, self.design.sections[index].pipe
        before = None if start in self._sources else self.design.sections[self.home(start)].pipe
        if not pipe or not before or before.bore_mm == pipe.bore_mm or self.nodes[start].kind in WITH_UNIONS:
            return 0
        return 1 if before.bore_mm > pipe.bore_mm else -1

    def is_drawn(self, piece: Piece) -> bool:
        """Whether its pipes have a shape of their own."""
        sections = [self.sections[index] for index in piece.sections]
        return any(s.path_m for s in sections) and all(s.path_m or not s.length_m for s in sections)
