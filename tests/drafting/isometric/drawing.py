"""From a network to its sheets, through the real engine."""

import math

from gasbim import engine
from gasbim.codes import load_code
from gasbim.drafting.isometric import draw_isometric
from gasbim.formats.font import text_width
from gasbim.model.settings import Settings, SheetSettings
from tests.drafting.isometric.measures import faults, pipes


def designed(network, **keys):
    settings = Settings(**keys)
    return engine.size(network, load_code(settings.code, settings.where("project.code")), settings)


def drawn(design):
    """Its sheets, which must pass every measure."""
    sheets = draw_isometric(design, text_width)
    found = faults(design, sheets)
    assert not found, found
    return sheets


def sheet_of(builder, storeys=0, **sheet_keys):
    (sheet,) = drawn(designed(builder.network(storeys), sheets=SheetSettings(**sheet_keys)))
    return sheet


def pieces_of(sheet, section):
    return [pipe for pipe in pipes(sheet) if section in pipe.sections]


def bearing_deg(line):
    (ax, ay), (bx, by) = line.points[0], line.points[-1]
    return round(math.degrees(math.atan2(by - ay, bx - ax)), 2) % 360


def length_mm(line):
    return math.dist(line.points[0], line.points[-1])
