"""The user's own model, with the design written into it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from gasbim.formats.bulk import collector_paused
from gasbim.formats.ifc import properties as names
from gasbim.formats.ifc.read.entities import BROKEN
from gasbim.formats.ifc.write import diameters, labels, materials, results
from gasbim.formats.ifc.write.archive import DamagedMemberError, zipped_like
from gasbim.formats.ifc.write.author import Author, Entity, global_id_of
from gasbim.formats.ifc.write.measures import Properties
from gasbim.formats.ifc.write.results import Group
from gasbim.formats.ifc.write.solids import Resizer
from gasbim.model.design import Design
from gasbim.model.findings import Finding, info, warning
from gasbim.model.geometry import Path
from gasbim.model.language import say
from gasbim.model.parts import Kind
from gasbim.model.sketch import Sketch

if TYPE_CHECKING:
    from gasbim.formats.ifc.read import IfcSource

_PIPES_SEARCHED = 20  # for the exporter's own size properties, which every pipe has or none


@collector_paused()
def updated_ifc(source: "IfcSource", design: Design) -> tuple[bytes | None, tuple[Finding, ...]]:
    """Changes `source.model`, in memory. A model too damaged to update gives None, and a finding."""
    try:
        data, findings = _updated(source, design)
        return zipped_like(source.path, data) if source.zipped else data, findings
    except DamagedMemberError as fault:
        why = say(
            "{member}, in its archive, is damaged or locked with a password. Unzip the model and name that.",
            "su archivo {member} está dañado o protegido con contraseña. Descomprima el modelo e indíquelo.",
            member=str(fault),
        )
    except BROKEN as fault:
        why = say(
            "an entity has an attribute of the wrong kind ({cause}). Export the model again.",
            "una entidad tiene un atributo de otro tipo ({cause}). Exporte el modelo de nuevo.",
            cause=" ".join(str(fault).split())[:120],
        )
    message = say(
        "No updated copy of {name} was written: {why} The other outputs are complete.",
        "No se ha escrito la copia actualizada de {name}: {why} Los demás resultados están completos.",
        name=source.path.name,
        why=why,
    )
    return None, (warning("model-not-updated", message),)


def _updated(source: "IfcSource", design: Design) -> tuple[bytes, tuple[Finding, ...]]:
    """Under `check` the sizes are the user's, and are left alone."""
    model, sketch = source.model, source.sketch
    projects = model.by_type("IfcProject")
    author = Author(model, sketch.metres_per_unit, seed=projects[0][0] if projects else "")
    results.unbundle(author, names.RESULT_SETS | {names.STANDARD_PIPE_SET})
    elements = _by_global_id(author)
    _remove_results(author, sketch, elements)
    axes_m = _axes(sketch)
    groups = _groups(elements, design, axes_m)
    properties = Properties(author)
    findings: list[Finding] = []
    if not design.checked:
        pipes = [(element, group.pipe) for group in groups for element in group.pipes]
        diameters.set_diameters(properties, pipes)
        materials.set_materials(author, pipes, design.locale)
        findings += [
            *_resize(author, pipes, axes_m),
            *_spanning(groups),
            *_kept_fittings(groups),
            *_kept_sizes(pipes),
        ]
    author.only_append()
    results.add_results(properties, design, groups, _at_nodes(elements, design))
    labels.add_labels(author, groups, design)
    return author.to_bytes(), tuple(findings)


def _by_global_id(author: Author) -> dict[str, Entity]:
    """The elements that their GlobalId names for certain. The reader reports the others."""
    found = [(global_id_of(element), element) for element in author.model.by_type("IfcElement")]
    repeated = {ref for ref, count in Counter(ref for ref, _ in found).items() if count > 1}
    return {ref: element for ref, element in found if ref not in repeated}


def _axes(sketch: Sketch) -> dict[str, list[Path]]:
    axes_m = defaultdict(list)
    for run in sketch.runs:
        if run.refs and not run.in_fitting:
            axes_m[run.refs[-1]].append(run.points_m)
    return axes_m


def _remove_results(author: Author, sketch: Sketch, elements: Mapping[str, Entity]) -> None:
    """Of an earlier run, from all that was read this time, whether or not it is still connected."""
    read = {ref for run in sketch.runs for ref in run.refs}
    read.update(ref for symbol in sketch.symbols for ref in symbol.refs)
    if earlier := results.definitions(author, names.RESULT_SETS):
        author.release(earlier, {element.id() for ref, element in elements.items() if ref in read})
    labels.remove_labels(author, read)


def _groups(
    elements: Mapping[str, Entity], design: Design, axes_m: Mapping[str, Sequence[Path]]
) -> list[Group]:
    lies_on = defaultdict(list)
    for index, sized in enumerate(design.sections):
        for ref in dict.fromkeys(sized.section.refs if sized.pipe else ()):
            lies_on[ref].append(index)
    parts = {
        ref for node in design.network.nodes.values() if node.kind is not Kind.JUNCTION for ref in node.refs
    }
    members: dict[tuple[int, ...], results.Members] = defaultdict(lambda: ([], []))
    for ref, indices in lies_on.items():
        if ref in elements and (ref in axes_m or ref not in parts):
            pipes, fittings = members[tuple(indices)]
            (pipes if ref in axes_m else fittings).append(elements[ref])
    return results.groups(design, members)


def _at_nodes(elements: Mapping[str, Entity], design: Design) -> dict[str, Entity]:
    """A supply that was only assumed has no element. An appliance with two gas inlets goes by the first."""
    named: dict[str, str] = {}
    for node in design.network.nodes.values():
        if node.refs and node.kind is not Kind.JUNCTION:
            named.setdefault(node.refs[0], node.name)
    return {name: elements[ref] for ref, name in named.items() if ref in elements}


def _resize(author: Author, pipes: results.Sized, axes_m: Mapping[str, Sequence[Path]]) -> Iterator[Finding]:
    resizer, redrawn = Resizer(author), []
    for element, pipe in pipes:
        if not resizer.resize(element, pipe):
            resizer.redraw(element, pipe, axes_m[element[0]])
            redrawn.append(element[0])
    resizer.finish()
    if redrawn:
        message = say(
            "Pipes modelled as meshes, or as other shapes with no diameter to set: {count}. In the updated "
            "model each is a tube of its new size along the axis that was read.",
            "Tuberías modeladas como mallas, u otras formas sin un diámetro que cambiar: {count}. En el "
            "modelo actualizado cada una es un tubo del nuevo diámetro sobre el eje que se leyó.",
            count=len(redrawn),
        )
        yield info("pipes-redrawn", message, refs=redrawn)


def _spanning(groups: Sequence[Group]) -> Iterator[Finding]:
    for group in groups:
        if group.pipes and any(sized.pipe != group.pipe for sized in group.sections):
            message = say(
                "One pipe of the model runs through sections of different sizes ({sections}), and was given "
                "the largest, {size}. Split it at the joint to model each size.",
                "Una tubería del modelo recorre tramos de distinto diámetro ({sections}) y ha recibido el "
                "mayor, {size}. Divídala en la unión para modelar cada diámetro.",
                sections=[f"{each.section.name}: {each.pipe.label}" for each in group.sections if each.pipe],
                size=group.pipe.label,
            )
            at_m = next(iter(group.sections[-1].section.path_m), None)
            yield warning("pipe-spans-sections", message, at_m, (element[0] for element in group.pipes))


def _kept_fittings(groups: Sequence[Group]) -> Iterator[Finding]:
    if count := sum(len(group.fittings) for group in groups):
        message = say(
            "The model's fittings ({count}) and valves keep their shape and type, and no reducers are added. "
            "Each fitting's {name} properties give the sizes that it must join.",
            "Los accesorios ({count}) y las llaves del modelo conservan su forma y su tipo, y no se añaden "
            "reducciones. Las propiedades {name} de cada accesorio dan los diámetros que debe unir.",
            count=count,
            name=names.FITTING_SET,
        )
        yield info("fittings-kept", message)


def _kept_sizes(pipes: results.Sized) -> Iterator[Finding]:
    if stale := diameters.other_sizes([element for element, _ in pipes[:_PIPES_SEARCHED]]):
        message = say(
            "The exporting program's own properties or names ({names}) still give the old sizes. The new "
            "ones are in {standard} and {ours}.",
            "Las propiedades o nombres del programa de origen ({names}) siguen dando los diámetros "
            "anteriores. Los nuevos están en {standard} y {ours}.",
            names=stale,
            standard=names.STANDARD_PIPE_SET,
            ours=names.PIPE_SET,
        )
        yield info("old-sizes-kept", message)
