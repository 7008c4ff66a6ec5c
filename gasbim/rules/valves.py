"""The rule about shut-off valves."""

from collections import defaultdict
from collections.abc import Iterator

from gasbim.model.language import Message, say
from gasbim.model.network import Network, Node, Section
from gasbim.model.parts import VALVES, Kind
from gasbim.rules.site import Site
from gasbim.rules.verdict import Breach, Verdict

_CONTAINERS = (Kind.TANK, Kind.CYLINDERS)  # each has a valve of its own

_RULE = say(
    "A shut-off valve stands at the service entry, before each meter and regulator, and at each appliance.",
    "Hay llave de corte en la acometida, antes de cada contador y regulador, y en cada aparato.",
)


def _lists_valve(section: Section) -> bool:
    # A valve counted from the geometry is also a node.
    return not section.fittings_counted and any(section.fittings.get(valve) for valve in VALVES)


class _Runs:
    """The unbranched pipe on each side of a node."""

    def __init__(self, network: Network) -> None:
        self.nodes = network.nodes
        self.feeders: dict[str, list[Section]] = defaultdict(list)
        self.branches: dict[str, list[Section]] = defaultdict(list)
        for section in network.sections:
            self.feeders[section.end].append(section)
            self.branches[section.start].append(section)

    def _is_plain(self, name: str) -> bool:
        return len(self.feeders[name]) <= 1 and len(self.branches[name]) <= 1

    def _walk(self, name: str, upstream: bool) -> Iterator[tuple[Section, Node]]:
        onward = self.feeders if upstream else self.branches
        while len(onward[name]) == 1:
            section = onward[name][0]
            name = section.start if upstream else section.end
            yield section, self.nodes[name]
            if not self._is_plain(name):
                return

    def has_valve(self, node: Node, upstream: bool = True) -> bool:
        for section, other in self._walk(node.name, upstream):
            if _lists_valve(section):
                return True
            if other.kind is Kind.VALVE:
                # One that also feeds other branches does not shut this one off alone.
                return not upstream or self._is_plain(other.name)
            if other.kind in _CONTAINERS:
                return node.kind is Kind.REGULATOR
            if other.kind is Kind.APPLIANCE or (other.kind is Kind.METER and node.kind is not Kind.REGULATOR):
                return False
        return False


def _missing(node: Node, runs: _Runs) -> Message | None:
    if node.kind is Kind.SUPPLY and not runs.has_valve(node, upstream=False):
        return say(
            "No shut-off valve follows the service entry at {node}. Add one.",
            "No hay llave de corte tras la acometida {node}. Añádala.",
            node=node.name,
        )
    is_served = node.kind in (Kind.METER, Kind.REGULATOR, Kind.APPLIANCE) and runs.feeders[node.name]
    if is_served and not runs.has_valve(node):
        return say(
            "The {kind} at {node} has no shut-off valve of its own. Add one before it.",
            "El nudo {node} ({kind}) no tiene su llave de corte. Añádala delante.",
            kind=node.part.type or node.kind,
            node=node.name,
        )
    return None


def shut_off_valves(site: Site) -> Verdict:
    network = site.design.network
    verdict = Verdict("missing-valve", _RULE)
    nodes = network.nodes.values()
    if not any(node.kind is Kind.VALVE for node in nodes) and not any(map(_lists_valve, network.sections)):
        verdict.unchecked = say(
            "No valve is drawn or listed, so they are taken to have been left out.",
            "No hay ninguna llave dibujada ni listada: se entiende que se han omitido.",
        )
        if any(section.refs for section in network.sections):
            verdict.reminder = say(
                "The drawing shows no shut-off valve. The installation needs one at the service entry, "
                "before each meter and regulator, and at each appliance.",
                "El plano no muestra ninguna llave de corte. La instalación necesita una en la acometida, "
                "antes de cada contador y regulador, y en cada aparato.",
            )
        return verdict
    runs = _Runs(network)
    verdict.breaches = [Breach(node, message) for node in nodes if (message := _missing(node, runs))]
    if any(node.kind in (Kind.DWELLING, Kind.PREMISES) for node in nodes):
        verdict.unchecked = say(
            "The valves inside the dwellings and premises that are not drawn are not known.",
            "No se conocen las llaves de las viviendas y locales que no están dibujados.",
        )
    return verdict
