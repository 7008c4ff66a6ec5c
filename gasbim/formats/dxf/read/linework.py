"""The architect's lines around the pipes, which labels should keep off."""

from collections.abc import Sequence

import shapely

from gasbim.formats.dxf.read.outlines import Vicinity
from gasbim.formats.dxf.read.placing import Stroke
from gasbim.model.geometry import Path
from gasbim.model.sketch import Run

_REACHES_M = (3.0, 1.0)  # the lesser where the drawing is crowded
_MOST_VERTICES = 50_000


def linework_near(runs: Sequence[Run], strokes: Sequence[Stroke], metres_per_unit: float) -> tuple[Path, ...]:
    pipes = [
        shapely.LineString([(x / metres_per_unit, y / metres_per_unit) for x, y, _ in run.points_m])
        for run in runs
    ]
    paths: list[Path] = []
    for reach_m in _REACHES_M if runs else ():
        vicinity, paths, room = Vicinity(pipes, reach_m / metres_per_unit), [], _MOST_VERTICES
        for _, points in (found for stroke in strokes for found in stroke.within(vicinity)):
            if (room := room - len(points)) < 0:
                break
            paths.append(tuple((point * metres_per_unit).xyz for point in points))
        else:
            break
    return tuple(paths)
