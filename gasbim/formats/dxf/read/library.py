"""The blocks that a drawing inserts, its own and those of its external references."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from ezdxf.dynblkhelper import get_dynamic_block_record_handle
from ezdxf.entities import Insert
from ezdxf.layouts import BlockLayout
from ezdxf.math import Vec3

from gasbim.formats.dxf.read.blocks import Block
from gasbim.formats.dxf.read.layers import Layers
from gasbim.formats.dxf.read.loading import Loaded, load
from gasbim.formats.dxf.read.strings import Strings
from gasbim.model.findings import Finding, UnusableError, error, info, warning
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_BLOCK_NESTING, MAX_EXPANDED_ENTITIES, require_within
from gasbim.vocabulary import Vocabulary

_NESTING = say("The depth of blocks inside blocks", "La profundidad de bloques dentro de bloques")
_EXPANSION = say(
    "The number of entities with every block expanded", "El número de entidades al expandir los bloques"
)


@dataclass(frozen=True, eq=False)
class _File:
    loaded: Loaded
    path: Path
    strings: Strings
    xref: str
    hosts: tuple[Path, ...]  # itself, and the drawings that refer to it


class Library:
    """Reads no block twice, and knows how large the expansion would be before any is made."""

    def __init__(self, loaded: Loaded, path: Path, vocabulary: Vocabulary) -> None:
        self.layers = Layers(vocabulary)
        self.findings: list[Finding] = []
        self._vocabulary = vocabulary
        self._blocks: dict[tuple[_File, str], Block] = {}
        self._open: list[Block] = []
        self._undefined: dict[str, str] = {}
        self.model = Block("")
        self._fill_model(self.model, loaded, path, ())
        require_within(self.model.depth, MAX_BLOCK_NESTING, _NESTING)
        require_within(self.model.entity_count, MAX_EXPANDED_ENTITIES, _EXPANSION)
        if self._undefined:
            message = say(
                "Blocks inserted but not defined in the file, known only by name and place: {names}.",
                "Bloques insertados pero no definidos en el archivo; solo constan su nombre y lugar: "
                "{names}.",
                names=list(self._undefined)[:8],
            )
            self.findings.append(warning("undefined-block", message, refs=self._undefined.values()))

    def _fill_model(self, block: Block, loaded: Loaded, path: Path, hosts: tuple[Path, ...]) -> None:
        file = _File(loaded, path, Strings(loaded.document), block.xref, (*hosts, path.resolve()))
        self.layers.add(loaded.document, file.strings, block.xref)
        self._fill(block, block.take(loaded.document.modelspace(), file.strings), file)

    def _fill(self, block: Block, inserts: list[Insert], file: _File) -> None:
        require_within(len(self._open), MAX_BLOCK_NESTING, _NESTING)
        self._open.append(block)
        for insert in inserts:
            block.refer(insert, self._inserted(insert, file), file.strings)
        self._open.pop()

    def _inserted(self, insert: Insert, file: _File) -> Block:
        raw_name = insert.dxf.name or ""
        key = (file, raw_name.lower())
        if block := self._blocks.get(key):
            if block in self._open:
                raise _endless([each.name for each in self._open[self._open.index(block) :]], insert)
            return block
        layout = file.loaded.document.blocks.get(raw_name)
        block = self._blocks[key] = Block(file.strings.name(raw_name), xref=file.xref)
        if layout is None or layout.block is None:
            self._undefined[block.name] = file.xref + insert.dxf.handle
        elif (layout.block.is_xref or layout.block.is_xref_overlay) and not len(layout):
            # An overlay shows only in the drawing that holds it.
            if not (file.xref and layout.block.is_xref_overlay):
                self._attach(block, file.strings.name(layout.block.dxf.xref_path), insert, file)
        else:
            block.name, block.base = file.strings.name(_real_name(layout)), layout.block.dxf.base_point
            self._fill(block, block.take(layout, file.strings), file)
        return block

    def _attach(self, block: Block, written_path: str, insert: Insert, host: _File) -> None:
        path = next(_files_meant(written_path or block.name, host.path.parent), None)
        if path is None:
            why = say("it is not beside the drawing", "no está junto al plano")
            self.findings.append(self._unattached(block, written_path, why, host.xref + insert.dxf.handle))
            return
        if path.resolve() in host.hosts:
            return
        try:
            loaded = load(path)
        except UnusableError as fault:
            why = fault.findings[0].message
            self.findings.append(self._unattached(block, written_path, why, host.xref + insert.dxf.handle))
            return
        block.xref, block.base = f"{block.name}|", Vec3(loaded.document.header.get("$INSBASE", (0, 0, 0)))
        self._fill_model(block, loaded, path, host.hosts)
        message = say(
            "The external reference {name} was read from {file}.",
            "La referencia externa {name} se ha leído de {file}.",
            name=block.name,
            file=path.name,
        )
        self.findings += [*loaded.findings, info("xref-read", message)]

    def _unattached(self, block: Block, written_path: str, why: Message, ref: str) -> Finding:
        """An error where it has gas in it, since its loads would be lost."""
        message = say(
            "The external reference {name} ({file}) was not read, nor anything drawn in it: {why}. "
            "Put the file in the drawing's folder, or bind or detach the reference.",
            "No se ha leído la referencia externa {name} ({file}) ni lo dibujado en ella: {why}. "
            "Ponga el archivo en la carpeta del plano, o una o desenlace la referencia.",
            name=block.name,
            file=written_path,
            why=why,
        )
        has_gas = self._vocabulary.names_gas(block.name) or self.layers.has_gas_in(block.name)
        return (error if has_gas else warning)("xref-missing", message, refs=[ref])


def _real_name(layout: BlockLayout) -> str:
    """A dynamic block is inserted as an anonymous copy, such as *U16."""
    handle = get_dynamic_block_record_handle(layout.block_record)
    record = layout.doc.entitydb.get(handle) if handle else None
    return str(record.dxf.name if record and record.DXFTYPE == "BLOCK_RECORD" else layout.name)


def _files_meant(written_path: str, folder: Path) -> Iterator[Path]:
    """By its relative path, or beside the drawing; never by a drive or a server that the drawing names."""
    written = PureWindowsPath(written_path)
    folders = [folder] if written.anchor else [folder.joinpath(*written.parent.parts), folder]
    names = [f"{written.stem}{suffix}".casefold() for suffix in (".dwg", ".dxf")]
    if written.suffix.lower() == ".dxf":
        names.reverse()
    for each in folders:
        try:
            present = {path.name.casefold(): path for path in each.iterdir()}
        except (OSError, ValueError):
            continue
        yield from (present[name] for name in names if name in present and present[name].is_file())


def _endless(names: list[str], insert: Insert) -> UnusableError:
    message = say(
        "The block {name} inserts itself ({chain}), so it has no end. "
        "Remove that insert (handle {handle}) in the block editor, or run AUDIT in the CAD program.",
        "El bloque {name} se inserta a sí mismo ({chain}) y no tiene fin. Quite esa inserción "
        "(identificador {handle}) en el editor de bloques, o use REVISION en el programa de CAD.",
        name=names[0],
        chain=" > ".join([*names, names[0]]),
        handle=insert.dxf.handle,
    )
    return UnusableError(error("unreadable", message, refs=[insert.dxf.handle]))
