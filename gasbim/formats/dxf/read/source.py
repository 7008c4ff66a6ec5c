"""The steps from a file to its Sketch."""

import gc
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from ezdxf.document import Drawing
from ezdxf.math import Vec3

from gasbim.formats.dxf.marks import earlier_sizes, moved_texts, origin_of
from gasbim.formats.dxf.read import choosing, clues, omissions
from gasbim.formats.dxf.read.choosing import Choice
from gasbim.formats.dxf.read.containers import Containers, Contents
from gasbim.formats.dxf.read.handdrawn import shapes_at_pipe_ends
from gasbim.formats.dxf.read.joining import Anchors
from gasbim.formats.dxf.read.library import Library
from gasbim.formats.dxf.read.linework import linework_near
from gasbim.formats.dxf.read.loading import Header, Loaded, in_bulk, load, parse
from gasbim.formats.dxf.read.measuring import Measurer
from gasbim.formats.dxf.read.outlines import sound
from gasbim.formats.dxf.read.placing import Placed, Placer, Stroke, Text, drawn_length
from gasbim.formats.dxf.read.rooms import find_rooms
from gasbim.formats.dxf.read.strays import stray_branches
from gasbim.formats.dxf.read.strings import Strings
from gasbim.formats.dxf.read.units import weigh_unit
from gasbim.model.findings import Finding
from gasbim.model.geometry import Box, path_length
from gasbim.model.settings import METRES_PER_UNIT, DrawingSettings
from gasbim.model.sketch import Candidate, Note, Run, Sketch, Symbol
from gasbim.vocabulary import Vocabulary

_MOST_CANDIDATES = 30
_LARGE_BYTES = 2_000_000


@dataclass(frozen=True)
class DxfSource:
    sketch: Sketch
    path: Path
    data: bytes  # the DXF that was parsed; of a DWG, the converter's output
    header: Header
    origins: Mapping[str, Vec3]  # of the pipes and of the inserts that hold them, by handle
    from_dwg: bool = False
    repaired: bool = False  # `data` is damaged, and `document` is what could be recovered

    @cached_property
    def document(self) -> Drawing:
        """Parsed again, with the same handles. It takes ten times the file's size, so it is not kept."""
        with in_bulk():
            return parse(self.data, self.path).document


def read_dxf(path: Path, settings: DrawingSettings, vocabulary: Vocabulary) -> DxfSource:
    # Figures that are no numbers are found and reported where they end up.
    with in_bulk(), np.errstate(all="ignore"):
        loaded = load(path)
        sketch = _Reader(loaded, path, vocabulary).sketch(settings)
        origins = _origins(loaded.document, sketch.runs)
        source = DxfSource(
            sketch, path, loaded.data, loaded.header, origins, loaded.from_dwg, loaded.repaired
        )
        del loaded
        if len(source.data) > _LARGE_BYTES:
            gc.collect()  # a document is all cycles, and the next steps can use its memory
    return source


def _origins(document: Drawing, runs: Sequence[Run]) -> dict[str, Vec3]:
    entities = {run.refs[0]: document.entitydb.get(run.refs[0]) for run in runs}
    origins = {ref: origin_of(entity) for ref, entity in entities.items() if entity is not None}
    return {ref: origin for ref, origin in origins.items() if origin is not None}


class _Reader:
    def __init__(self, loaded: Loaded, path: Path, vocabulary: Vocabulary) -> None:
        self._loaded, self._vocabulary = loaded, vocabulary
        library = Library(loaded, path, vocabulary)
        self._findings = [*loaded.findings, *library.findings]
        self._layers = library.layers
        self._placer = Placer(self._layers)
        self._containers = Containers(vocabulary, self._placer)
        self._model = self._placer.place(library.model)

    def sketch(self, settings: DrawingSettings) -> Sketch:
        choice, unit = self._pipes_and_unit(settings)
        scale = METRES_PER_UNIT[unit]
        contents = self._containers.by_size(self._model, choice.is_pipe, scale)
        strokes, measurer = self._strokes(contents), Measurer(scale, self._vocabulary)
        pipework = [
            item for stroke in strokes if choice.is_pipe(stroke) for item in measurer.pipework(stroke)
        ]
        runs = [item for item in pipework if isinstance(item, Run)]
        symbols, notes = self._symbols_and_notes(contents, choice, measurer, runs)
        symbols += [item for item in pipework if isinstance(item, Symbol)]
        outlines = [stroke for stroke in strokes if stroke.pen not in choice.pens]
        visible = [stroke for stroke in outlines if not stroke.hidden]
        symbols += list(shapes_at_pipe_ends(visible, runs, symbols, scale))
        return Sketch(
            unit,
            scale,
            tuple(runs),
            tuple(symbols),
            tuple(notes),
            find_rooms(outlines, self._texts(contents), self._vocabulary, scale),
            candidates=_candidates(runs, strokes, choice, scale),
            earlier_sizes=earlier_sizes(self._loaded.document, scale),
            moved_texts=moved_texts(self._loaded.document, scale),
            linework_m=linework_near(runs, visible, scale),
            extents_m=_extents(contents, [*symbols, *notes], scale),
            findings=(
                *self._findings,
                *self._containers.findings(scale),
                *measurer.findings(),
                *stray_branches(visible, runs, symbols, self._vocabulary, scale),
                *self._omissions(contents, runs),
            ),
        )

    def _pipes_and_unit(self, settings: DrawingSettings) -> tuple[Choice, str]:
        """The size of the network is a clue to the unit, so the pipes are chosen without it."""
        contents = self._containers.by_name(self._model)
        strokes, texts = self._strokes(contents), self._texts(contents)
        artwork = [stroke for placed in contents.symbols for stroke in self._placer.strokes(placed)]
        if settings.layers or settings.colours or settings.linetypes:
            choice = choosing.as_asked(strokes, artwork, settings, self._layers)
        else:
            described = [placed for placed in contents.opened if placed.attributes and not placed.inner]
            anchors = Anchors([*contents.symbols, *described], texts, self._vocabulary)
            choice = choosing.by_evidence(strokes, artwork, anchors, self._layers, self._vocabulary)
        pipes = [stroke for stroke in strokes if choice.is_pipe(stroke)]
        found = clues.gather(contents.opened, contents.symbols, texts, pipes, self._vocabulary)
        is_metric = clues.labels_are_metric(texts, self._vocabulary)
        is_indoors = clues.is_indoors(contents.symbols, texts, self._vocabulary)
        unit, findings = weigh_unit(found, self._loaded.unit_code, settings.unit, is_metric, is_indoors)
        self._findings += [*findings, *choice.findings]
        return choice, unit

    def _strokes(self, contents: Contents) -> list[Stroke]:
        return [stroke for placed in contents.opened for stroke in self._placer.strokes(placed)]

    def _texts(self, contents: Contents) -> list[Text]:
        symbols = (placed for placed in contents.symbols if not self._containers.is_legend(placed))
        inside = (each for placed in symbols for each in (placed.walk() if placed.inner else [placed]))
        return [text for placed in (*contents.opened, *inside) for text in placed.texts]

    def _symbols_and_notes(
        self, contents: Contents, choice: Choice, measurer: Measurer, runs: Sequence[Run]
    ) -> tuple[list[Symbol], list[Note]]:
        handed_down = dict(self._handed_down(contents))
        symbols: dict[bool, list[Symbol]] = {False: [], True: []}
        for placed in contents.symbols:
            attributes = {**_attributes_within(placed), **handed_down.get(placed, {})}
            if symbol := measurer.symbol(placed, attributes, self._containers.is_gas_symbol(placed)):
                symbols[placed.frozen or self._layers[symbol.layer].hidden].append(symbol)
        # A container is no symbol, so nothing else would carry its attributes.
        loose = {text for p in contents.opened if not _wraps(p, handed_down) for text in p.texts}
        notes: dict[bool, list[Note]] = {False: [], True: []}
        for text in self._texts(contents):
            if note := measurer.note(text, text.label.is_attribute and text not in loose):
                notes[text.hidden].append(note)
        if choice.with_hidden and not (symbols[False] or notes[False]):
            return symbols[True], notes[True]
        left = choice.left_hidden
        kept_symbols = omissions.beside_pipes(
            [each for each in symbols[True] if each.layer not in left], runs
        )
        piped = kept_symbols + omissions.beside_pipes(symbols[False], runs) if notes[True] else []
        kept_notes = omissions.beside_pipes(
            [each for each in notes[True] if each.layer not in left], runs, piped
        )
        items: list[Symbol | Note] = [*symbols[True], *notes[True]]
        hidden = [each for each in items if each.layer not in left]
        self._findings += omissions.hidden_parts(hidden, [*kept_symbols, *kept_notes], self._vocabulary)
        return symbols[False] + kept_symbols, notes[False] + kept_notes

    def _handed_down(self, contents: Contents) -> Iterator[tuple[Placed, Mapping[str, str]]]:
        """The attributes of a block that only wraps a gas symbol are that symbol's."""
        for placed in contents.opened:
            if (
                placed.attributes
                and len(placed.inner) == 1
                and self._containers.is_gas_symbol(placed.inner[0])
            ):
                yield placed.inner[0], placed.attributes

    def _omissions(self, contents: Contents, runs: Sequence[Run]) -> Iterator[Finding]:
        document, strings = self._loaded.document, Strings(self._loaded.document)
        yield from omissions.unread_solids(
            contents.opened, {run.layer for run in runs}, self._layers, strings
        )
        yield from omissions.clipped(contents.opened, runs)
        if not runs:
            yield from omissions.pipes_on_paper(document, self._layers, strings)


def _wraps(placed: Placed, handed_down: Mapping[Placed, object]) -> bool:
    return len(placed.inner) == 1 and placed.inner[0] in handed_down


def _attributes_within(placed: Placed) -> Mapping[str, str]:
    """Its own, over those of the blocks that it is made of."""
    if not placed.inner:
        return placed.attributes
    return {tag: value for each in reversed(list(placed.walk())) for tag, value in each.attributes.items()}


def _candidates(
    runs: Sequence[Run], strokes: Sequence[Stroke], choice: Choice, scale: float
) -> tuple[Candidate, ...]:
    """With no pipes found, any layer with lines might be the one."""
    chosen: defaultdict[str, float] = defaultdict(float)
    others: defaultdict[str, float] = defaultdict(float)
    for run in runs:
        chosen[run.layer] += path_length(run.points_m)
    for stroke in strokes:
        layer = stroke.pen.layer
        if layer not in chosen and (layer in choice.others or not runs):
            others[layer] += scale * drawn_length([stroke])
    likely_first = sorted(
        filter(others.get, others), key=lambda name: (name not in choice.others, -others[name])
    )
    return (
        *(Candidate(name, chosen[name], True) for name in sorted(chosen, key=lambda name: -chosen[name])),
        *(Candidate(name, others[name], False) for name in likely_first[:_MOST_CANDIDATES]),
    )


def _extents(contents: Contents, items: Sequence[Symbol | Note], scale: float) -> Box | None:
    own = [each.corners() * scale for each in contents.opened[0].block.footprints]
    inner = [(p.x * scale, p.y * scale) for placed in contents.opened[1:] for p in placed.outline]
    inner += [corner for item in items for corner in item.outline_m]
    points = sound(np.concatenate([*own, np.array(inner).reshape(-1, 2)]))
    if not len(points):
        return None
    (least_x, least_y), (most_x, most_y) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return least_x, least_y, most_x, most_y
