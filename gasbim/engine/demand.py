"""The design flow of every section: the dwelling rule inside an installation, simultaneity before them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gasbim.codes.schema import DemandRules, Simultaneity
from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.engine.ratings import Rating
from gasbim.engine.tree import NO_ROW, Tree
from gasbim.model.design import Gas
from gasbim.model.parts import ApplianceType, Kind, Part, Use

_NO_GROUP = ""


@dataclass(frozen=True)
class Consumers:
    """The loads, and the installations that they make up. An installation is known by its first row."""

    flow_m3h: Floats  # of the load at each row
    whole: Flags  # that load is a whole dwelling or premises
    starts: Flags  # a meter or a source
    owner: Ints  # the nearest of those at or before each row
    is_installation: Flags
    is_dwelling: Flags  # of an installation
    heating: Flags  # of an installation
    column: Ints  # of a dwelling, in the table of simultaneity; one past the last where none fits


@dataclass(frozen=True)
class Demand:
    flow_m3h: Floats
    by_rule_m3h: Floats  # before it is raised to that of a section that it feeds
    appliances_m3h: Floats  # all that a row feeds without passing another meter
    # The whole installations that it feeds.
    installation_m3h: Floats  # of the one that starts at this row
    dwellings: Ints
    dwellings_m3h: Floats  # each at no less than the code's floor
    premises_m3h: Floats
    simultaneity: Floats
    sole: Ints  # the only installation that it serves, or NO_ROW
    common: Flags


def find_consumers(
    tree: Tree, ratings: Mapping[int, Rating], table: Simultaneity, use: Use | None, gas_name: str | None
) -> Consumers:
    """`gas_name` is None unless the common pipes are at low pressure."""
    flow_m3h = np.zeros(len(tree))
    flow_m3h[list(ratings)] = [rating.flow_m3h for rating in ratings.values()]
    whole = tree.of_kind(Kind.DWELLING, Kind.PREMISES)
    starts = tree.is_source | tree.of_kind(Kind.METER)
    owner = tree.nearest(starts)
    parts: dict[int, list[Part]] = {}
    for row in ratings:
        parts.setdefault(row if whole[row] else int(owner[row]), []).append(tree.nodes[row].part)
    is_installation, is_dwelling, heating = np.zeros((3, len(tree)), bool)
    is_installation[list(parts)] = True
    feeds_others = tree.gather(np.add, is_installation.astype(np.int64)) > 1
    column = np.zeros(len(tree), np.int64)
    groups_of = {kind: group for group, kinds in table.groups.items() for kind in kinds}
    columns = {c.groups: i for i, c in enumerate(table.columns) if not c.gases or gas_name in c.gases}
    for row, loads in parts.items():
        node = tree.nodes[row]
        if whole[row]:
            is_dwelling[row] = node.kind is Kind.DWELLING
            heating[row] = is_dwelling[row] and node.part.heating is not False
            kinds = {ApplianceType.BOILER if heating[row] else ApplianceType.OTHER}
        else:
            # Appliances with no meter of their own, among metered installations, count in full.
            is_dwelling[row] = not feeds_others[row] and (node.part.use or use) is not Use.COMMERCIAL
            kinds = {load.type or ApplianceType.OTHER for load in loads}
            heating[row] = ApplianceType.BOILER in kinds
        groups = {groups_of.get(kind, _NO_GROUP) for kind in kinds}
        fitting = groups - {_NO_GROUP} if table.other_appliances_fit else groups
        column[row] = columns.get(frozenset(fitting), len(table.columns))
    return Consumers(flow_m3h, whole, starts, owner, is_installation, is_dwelling, heating, column)


def design_flows(tree: Tree, loads: Consumers, rules: DemandRules, gas: Gas) -> Demand:
    inside = np.where(loads.starts, NO_ROW, tree.parent)
    own = np.where(loads.whole, 0.0, loads.flow_m3h)
    total = tree.gather(np.add, own, inside)
    largest, second = _two_largest(tree, own, inside)
    share = np.where(loads.is_dwelling[loads.owner], rules.lesser_appliances, 1.0)
    individual = total - (1 - share) * np.maximum(total - largest - second, 0)

    installation = np.where(loads.whole, loads.flow_m3h, individual) * loads.is_installation
    floor_m3h = rules.dwelling_floor_kw / gas.heating_value_kwh_m3
    dwellings = tree.gather(np.add, loads.is_dwelling.astype(np.int64))
    dwellings_m3h = tree.gather(np.add, np.maximum(installation, floor_m3h) * loads.is_dwelling)
    premises_m3h = tree.gather(np.add, installation * ~loads.is_dwelling)
    factor = _simultaneity(tree, loads, dwellings, rules.simultaneity)

    unmetered = np.where(loads.starts, 0.0, individual)
    served = tree.gather(np.add, loads.is_installation.astype(np.int64)) + (unmetered > 0)
    last = tree.gather(np.maximum, np.where(loads.is_installation, tree.rows, NO_ROW))
    sole = np.where(served == 1, np.where(unmetered > 0, loads.owner, last), NO_ROW)
    common = served > 1
    beyond = np.where(common, factor * dwellings_m3h + premises_m3h, installation[last] * (last != NO_ROW))
    by_rule = beyond + unmetered
    return Demand(
        flow_m3h=tree.gather(np.maximum, by_rule),
        by_rule_m3h=by_rule,
        appliances_m3h=total,
        installation_m3h=installation,
        dwellings=dwellings,
        dwellings_m3h=dwellings_m3h,
        premises_m3h=premises_m3h + unmetered,
        simultaneity=np.where(common, factor, 1.0),
        sole=sole,
        common=common,
    )


def _two_largest(tree: Tree, own: Floats, inside: Ints) -> tuple[Floats, Floats]:
    """Each row passes up its second largest if it brought its parent's largest, and else its largest."""
    largest = tree.gather(np.maximum, own, inside)
    joins = np.flatnonzero(inside != NO_ROW)
    winner = np.full(len(tree), NO_ROW)
    bringing = joins[largest[joins] == largest[inside[joins]]]
    winner[inside[bringing]] = bringing
    losers = joins[winner[inside[joins]] != joins]
    second = np.where(winner == NO_ROW, 0.0, own)
    np.maximum.at(second, inside[losers], largest[losers])
    return largest, tree.gather(np.maximum, second, inside)


def _simultaneity(tree: Tree, loads: Consumers, dwellings: Ints, table: Simultaneity) -> Floats:
    """Between rows, and where the dwellings fit different columns or none, the larger factor."""
    rows = np.array(table.rows)
    counts, factors = rows[:, 0], np.column_stack([rows[:, 1:], rows[:, 1:].max(axis=1)])
    mixed = len(table.columns)
    least = tree.gather(np.minimum, np.where(loads.is_dwelling, loads.column, mixed))
    most = tree.gather(np.maximum, np.where(loads.is_dwelling, loads.column, 0))
    column = np.where(least == most, least, mixed)
    below = np.searchsorted(counts, dwellings, side="right") - 1
    above = np.minimum(np.searchsorted(counts, dwellings), len(counts) - 1)
    return np.asarray(np.where(below < 0, 1.0, np.maximum(factors[below, column], factors[above, column])))
