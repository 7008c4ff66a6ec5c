"""Pairing two kinds of thing, one to one."""

from collections.abc import Mapping

_UNPAIRED = 1e4  # dearer than any pair, so that as many as can be are paired


def cheapest_pairs(costs: Mapping[tuple[int, int], float]) -> list[tuple[int, int]]:
    """Among the pairs that have a cost, with no row or column twice, and the least sum."""
    best: dict[int, tuple[float, int]] = {}
    for (row, column), cost in costs.items():
        best[row] = min(best.get(row, (cost, column)), (cost, column))
    if len({column for _, column in best.values()}) == len(best):
        return sorted((row, column) for row, (_, column) in best.items())
    return _contested(costs)


def _contested(costs: Mapping[tuple[int, int], float]) -> list[tuple[int, int]]:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    rows, columns = (1 + max(pair[axis] for pair in costs) for axis in (0, 1))
    # A weight of 0 would be no pair at all.
    weights = {pair: 1 + max(cost, 0.0) for pair, cost in costs.items()}
    unpaired = _UNPAIRED + max(weights.values())
    weights |= {(row, columns + row): unpaired for row in range(rows)}
    matrix = csr_array((list(weights.values()), tuple(zip(*weights, strict=True))), (rows, columns + rows))
    paired = zip(*(side.tolist() for side in min_weight_full_bipartite_matching(matrix)), strict=True)
    return sorted((row, column) for row, column in paired if column < columns)
