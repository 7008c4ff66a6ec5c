"""What each node of a ring draws from it.

Simultaneity does not add up, and the flows in a ring must. So the ring's design flow is shared among its
offtakes, and never thinned so far that either way round could not carry the largest of them.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from gasbim.engine.demand import Consumers, Demand
from gasbim.engine.formulas import Floats
from gasbim.engine.places import at_node
from gasbim.engine.tree import NO_ROW, Tree
from gasbim.model.findings import Finding, Severity
from gasbim.model.language import say


@dataclass(frozen=True)
class Offtakes:
    opened_m3h: Floats  # the design flows, while no gas crosses the chords
    balanced_m3h: Floats  # the same, but adding up at each node of a ring


def ring_offtakes(tree: Tree, loads: Consumers, demand: Demand, findings: list[Finding]) -> Offtakes:
    flow_m3h = demand.flow_m3h.copy()
    in_ring = tree.in_ring
    if not in_ring.any():
        return Offtakes(flow_m3h, flow_m3h)
    members: dict[int, list[int]] = defaultdict(list)
    branches: dict[int, list[int]] = defaultdict(list)
    for row in np.flatnonzero(~tree.is_source).tolist():
        (members[int(tree.ring_inlet[row])] if in_ring[row] else branches[int(tree.parent[row])]).append(row)
    drawn_m3h = np.zeros(len(tree))
    for inlet in sorted(members, reverse=True):
        nodes = [inlet, *members[inlet]]
        leaving = [branch for node in nodes for branch in branches[node]]
        full = np.concatenate([loads.flow_m3h[nodes], flow_m3h[leaving]])
        is_premises = loads.whole[nodes] & ~loads.is_dwelling[nodes]
        firm = np.concatenate([loads.flow_m3h[nodes] * is_premises, demand.premises_m3h[leaving]])
        shared = _shared(
            full, np.minimum(firm, full) if demand.dwellings[inlet] > 1 else None, flow_m3h[inlet]
        )
        np.add.at(drawn_m3h, np.concatenate([nodes, tree.parent[leaving]]), shared)
        for row in (*tree.path(inlet), int(tree.nearest(tree.is_source)[inlet])):
            flow_m3h[row] = max(flow_m3h[row], shared.sum())
        if shared.sum() < full.sum() * (1 - 1e-9):
            findings.append(_shared_finding(tree, inlet, float(shared.sum()), float(full.sum())))
    balanced = tree.gather(np.add, drawn_m3h, np.where(in_ring, tree.parent, NO_ROW))
    return Offtakes(flow_m3h, np.where(in_ring, balanced, flow_m3h))


def _shared(full: Floats, premises: Floats | None, design_m3h: float) -> Floats:
    """Among dwellings, premises count in full. Inside one installation, its two largest offtakes do."""
    if premises is None:
        firm = np.zeros_like(full)
        largest = np.argsort(full, kind="stable")[-2:]
        firm[largest] = full[largest]
    else:
        firm = premises
        design_m3h = max(design_m3h, firm.sum() + 2 * (full - firm).max())
    rest = (full - firm).sum()
    share = np.clip((design_m3h - firm.sum()) / rest, 0, 1) if rest > 0 else 1.0
    return firm + share * (full - firm)


def _shared_finding(tree: Tree, inlet: int, shared_m3h: float, full_m3h: float) -> Finding:
    message = say(
        "The offtakes of the ring fed at {name} come to {full:.2f} m³/h. Its design flow, {shared:.2f} m³/h, "
        "was shared among them; each branch is still sized for its own flow.",
        "Las tomas del anillo alimentado en {name} suman {full:.2f} m³/h. Su caudal de diseño, "
        "{shared:.2f} m³/h, se ha repartido entre ellas; cada ramal se calcula con su propio caudal.",
        name=tree.nodes[inlet].name,
        full=full_m3h,
        shared=shared_m3h,
    )
    return at_node("assumed-ring-demand", Severity.INFO, tree.nodes[inlet], message)
