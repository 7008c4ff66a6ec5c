"""The plan's layers, pens and plot scale. The colours read on a black screen and on white paper."""

import math
from statistics import median

from gasbim.drafting.placing import bounds
from gasbim.model.sheets import Pen
from gasbim.model.sketch import Sketch

TEXT_MM = 2.0
SYMBOL_SCALE = 0.7  # of the isometric's symbols, where gasbim draws the plan itself

RED = (255, 0, 0)
SIZES = Pen("GASBIM-SIZES", (0, 127, 255), 0.18)
NODES = Pen("GASBIM-NODES", (204, 0, 204), 0.18)
PRESSURES = Pen("GASBIM-PRESSURES", (0, 153, 0), 0.18)
FAILING = Pen("GASBIM-FAILING", RED, 0.9)
ISSUES = Pen("GASBIM-ISSUES", RED, 0.25)
PIPES = Pen("GASBIM-PIPES", (255, 127, 0), 0.5)
SYMBOLS = Pen("GASBIM-SYMBOLS")
WALLS = Pen("GASBIM-WALLS", (128, 128, 128), 0.18)
ROOMS = Pen("GASBIM-ROOMS", (128, 128, 128), 0.18)
TITLES = Pen("GASBIM-TITLES")

_SCALES = (10, 20, 25, 50, 75, 100, 125, 150, 200, 250, 500, 750, 1000, 2000, 5000, 10_000)
_ARCHITECTS_TEXT_MM = 2.5
_USUAL_SCALE = 50
# However large or small its texts, the network is plotted between these sizes.
_LEAST_PLOT_MM, _MOST_PLOT_MM = 60, 2500
_USUAL_PLOT_MM = 700


def metres_per_mm(sketch: Sketch, plot_scale: float | None = None) -> float:
    """The scale asked for; or else the standard one that suits the drawing's own texts and the network."""
    if plot_scale:
        return plot_scale / 1000
    span_mm = 1000 * _span_m(sketch)
    heights_mm = [1000 * note.height_m for note in sketch.notes if note.height_m > 0]
    if heights_mm:
        wanted = median(heights_mm) / _ARCHITECTS_TEXT_MM
    else:
        wanted = max(_USUAL_SCALE, min(span_mm / _USUAL_PLOT_MM, 2 * _USUAL_SCALE))
    if span_mm:
        least = min(span_mm / _MOST_PLOT_MM, _USUAL_SCALE)
        wanted = min(max(wanted, least), max(span_mm / _LEAST_PLOT_MM, _USUAL_SCALE))
    return min(_SCALES, key=lambda scale: abs(math.log(scale / wanted))) / 1000


def _span_m(sketch: Sketch) -> float:
    points = [point[:2] for run in sketch.runs for point in run.points_m]
    left, bottom, right, top = bounds(points) if points else (0.0, 0.0, 0.0, 0.0)
    return max(right - left, top - bottom)
