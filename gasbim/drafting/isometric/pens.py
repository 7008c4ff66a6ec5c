"""The layers, colours and line types of the sheets."""

from collections.abc import Iterable
from dataclasses import replace

from gasbim.model.sheets import Pen

_RED, _GREY = (200, 0, 0), (90, 90, 90)

TEXT_PEN = Pen("GASBIM-ISO-LABELS", width_mm=0.18)
NODE_PEN = Pen("GASBIM-ISO-NODES", width_mm=0.18)
LEADER_PEN = Pen("GASBIM-ISO-LEADERS", _GREY, 0.13)
LEG_PEN = Pen("GASBIM-ISO-LEG-LENGTHS", _GREY, 0.18)
LEVEL_PEN = Pen("GASBIM-ISO-LEVELS", _GREY, 0.18)
OFFSET_PEN = Pen("GASBIM-ISO-OFFSETS", _GREY, 0.13)
STUB_PEN = Pen("GASBIM-ISO-CONTINUATIONS", _GREY, 0.25)
HEADER_PEN = Pen("GASBIM-ISO-PIPES-MANIFOLD", (130, 130, 130), 1.0)
FAULT_PEN = Pen("GASBIM-ISO-FAULTS", _RED, 0.35)
FRAME_PEN = Pen("GASBIM-ISO-FRAME", width_mm=0.7)
BOX_PEN = Pen("GASBIM-ISO-TITLE", width_mm=0.35)
RULE_PEN = Pen("GASBIM-ISO-TABLES", width_mm=0.13)
TABLE_PEN = Pen("GASBIM-ISO-TABLES", width_mm=0.18)
TITLE_PEN = Pen("GASBIM-ISO-TITLE", width_mm=0.18)
NORTH_PEN = Pen("GASBIM-ISO-NORTH")
LEGEND_LAYER = "GASBIM-ISO-LEGEND"
CAPTION_PEN = Pen("GASBIM-ISO-CAPTIONS", _GREY, 0.13)

_STAGE_COLOURS = ((0, 60, 150), (170, 85, 0), (0, 110, 70), (110, 40, 140))
_FAILING_WIDTH_MM = 1.1


def stage_pens(pressures_mbar: Iterable[float]) -> dict[float, Pen]:
    """The lowest pressure is a full line, the next is dashed, and each one above adds a dot."""
    pens = {}
    for rank, pressure in enumerate(sorted(set(pressures_mbar))):
        dashes = () if rank == 0 else (3.0, 0.8) if rank == 1 else (4.5, 0.7, *(0.7, 0.7) * (rank - 1))
        colour = _STAGE_COLOURS[rank % len(_STAGE_COLOURS)]
        pens[pressure] = Pen(f"GASBIM-ISO-PIPES-{rank + 1}", colour, 0.7 if rank else 0.5, dashes)
    return pens


def failing(pen: Pen) -> Pen:
    """Red and twice as heavy, but still with its stage's line type."""
    return replace(pen, layer=f"{pen.layer}-FAILING", colour=_RED, width_mm=_FAILING_WIDTH_MM)
