"""How a finding names a node or a section, and where it points."""

from gasbim.model.findings import Finding, Severity
from gasbim.model.geometry import point_along
from gasbim.model.language import Message, say
from gasbim.model.network import Node, Section


def called(node: Node) -> Message:
    what = node.part.type or node.kind
    if node.part.label:
        values = {"what": what, "name": node.name, "label": node.part.label}
        return say("{what} {name} ('{label}')", "{name} ({what}, '{label}')", **values)
    return say("{what} {name}", "{name} ({what})", what=what, name=node.name)


def placed(where: Message | str | None, message: Message) -> Message:
    return say("{where}: {what}", "{where}: {what}", where=where, what=message) if where else message


def at_node(code: str, severity: Severity, node: Node, message: Message) -> Finding:
    return Finding(code, severity, placed(node.where, message), node.drawn_at_m, node.refs)


def at_section(code: str, severity: Severity, section: Section, message: Message) -> Finding:
    trace = max(section.traces_m, key=len, default=())
    middle = point_along(trace, 0.5) if trace else None
    return Finding(code, severity, placed(section.where, message), middle, section.refs)
