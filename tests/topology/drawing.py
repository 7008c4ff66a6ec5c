"""Small drawings for the tests, in metres."""

import math
from dataclasses import replace
from itertools import count

from gasbim.model.parts import LOADS
from gasbim.model.settings import DrawingSettings, Settings, SymbolRule
from gasbim.model.sketch import Note, Run, Sketch, Symbol
from gasbim.topology import survey
from gasbim.vocabulary import load_vocabulary

VOCABULARY = load_vocabulary()
_handles = count(0x100)


def _ref():
    return (f"{next(_handles):X}",)


def xyz(point):
    return (*map(float, point), 0.0)[:3]


def line(*points, layer="GAS", **more):
    return Run(tuple(map(xyz, points)), _ref(), layer, **more)


def block(name, at, size=0.2, layer="0", part=None, refs=None, corner=False, **attributes):
    x, y = at[:2]
    low, high = (0, size) if corner else (-size / 2, size / 2)
    outline = ((x + low, y + low), (x + high, y + low), (x + high, y + high), (x + low, y + high))
    return Symbol(xyz(at), (name,), refs or _ref(), layer, outline if size else (), attributes, part)


def text(words, at, height=0.12, angle=0.0, tip=None):
    return Note(words, xyz(at), _ref(), height, angle, points_at_m=tip and xyz(tip))


def arc(centre, radius, start, end, steps=12):
    angles = (math.radians(start + (end - start) * step / steps) for step in range(steps + 1))
    return [(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]


def rule(match, part, **more):
    return SymbolRule((match,) if isinstance(match, str) else tuple(match), part, **more)


def sketch(items, **more):
    runs, symbols, notes = (tuple(i for i in items if isinstance(i, kind)) for kind in (Run, Symbol, Note))
    return Sketch("m", 1.0, runs, symbols, notes, **more)


def read(*items, rules=(), snap=None, code=None, checking=False, whole=False, **more):
    """Nearly every drawing here starts at its meter. The note that says so is kept only if `whole`."""
    settings = Settings(code=code, symbols=tuple(rules), drawing=DrawingSettings(snap_m=snap))
    found = survey(sketch(items, **more), settings, VOCABULARY, checking=checking)
    rest = tuple(f for f in found.findings if (f.code, f.severity) != ("assumed-supply", "info"))
    return found if whole else replace(found, findings=rest)


def codes(found, *severities):
    """Of the warnings and errors, unless other severities are named."""
    wanted = severities or ("warning", "error")
    return sorted({finding.code for finding in found.findings if finding.severity in wanted})


def reaches(found, places=2):
    """(kW, metres of pipe from the supply, metres climbed) for each load."""
    assert found.network, [str(finding.message) for finding in found.findings]
    ways = dict.fromkeys(found.network.sources, (0.0, 0.0))
    for section in found.network.sections:
        length, rise = ways[section.start]
        ways.setdefault(section.end, (length + section.length_m, rise + section.rise_m))
    loads = (node for node in found.network.nodes.values() if node.kind in LOADS)
    return sorted((round(n.part.power_kw or 0, 1), *(round(m, places) for m in ways[n.name])) for n in loads)


def kinds(found):
    return [node.kind.value for node in found.network.nodes.values()]


def meter(at=(0, 0)):
    return block("CONTADOR", at)


def boiler(at, power="24 kW"):
    return block("CALDERA", at, POTENCIA=power)


def hob(at, power="7 kW"):
    return block("ENCIMERA", at, POTENCIA=power)


def flat(x=0.0, y=0.0):
    """A meter, a boiler at 6 m and a hob at 5 m."""
    pipes = line((x, y), (x + 6, y)), line((x + 2, y), (x + 2, y + 3))
    return [*pipes, meter((x, y)), boiler((x + 6, y)), hob((x + 2, y + 3))]


FLAT = [(7, 5, 0), (24, 6, 0)]
