"""Which boxes overlap, among thousands."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from gasbim.model.geometry import Point

Extent = tuple[float, float, float, float, float, float]  # the least x, y and z, then the greatest

# The tree is flat. Seen from above, a tower's storeys would all overlap, so it looks from an odd angle.
_SKEW = np.array([[1.0, 0.0], [0.0, 1.0], [0.377, 0.613]])


def around(at_m: Point, reach_m: float) -> Extent:
    x, y, z = at_m
    return x - reach_m, y - reach_m, z - reach_m, x + reach_m, y + reach_m, z + reach_m


def spanning(points_m: Iterable[Point], reach_m: float) -> Extent:
    xs, ys, zs = zip(*points_m, strict=True)
    least = min(xs) - reach_m, min(ys) - reach_m, min(zs) - reach_m
    return *least, max(xs) + reach_m, max(ys) + reach_m, max(zs) + reach_m


def overlapping(these: Sequence[Extent], those: Sequence[Extent]) -> list[tuple[int, int]]:
    """Each pair, by index and in order."""
    if not these or not those:
        return []
    a, b = np.array(these), np.array(those)
    flat_a, flat_b = (shapely.box(*(each[:, :3] @ _SKEW).T, *(each[:, 3:] @ _SKEW).T) for each in (a, b))
    i, j = shapely.STRtree(flat_b).query(flat_a)
    true = ((a[i, :3] <= b[j, 3:]) & (b[j, :3] <= a[i, 3:])).all(axis=1)
    return sorted(zip(i[true].tolist(), j[true].tolist(), strict=True))
