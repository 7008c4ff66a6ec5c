"""How badly things crowd each other, each taken as a segment with a radius. Whole arrays at a time."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Numbers = NDArray[np.float64]


def end_distance(a: Points, b: Points, c: Points, d: Points) -> Numbers:
    """The least from an end of ab or cd to the other segment: their distance, unless they cross."""
    return np.minimum(
        np.minimum(_distance(c, a, b), _distance(d, a, b)), np.minimum(_distance(a, c, d), _distance(b, c, d))
    )


def _distance(point: Points, a: Points, b: Points) -> Numbers:
    along, offset = b - a, point - a
    share = (offset * along.conj()).real / (along.real**2 + along.imag**2 + 1e-12)
    return np.abs(offset - np.minimum(np.maximum(share, 0.0), 1.0) * along)


def crossing(a: Points, b: Points, c: Points, d: Points) -> NDArray[np.bool_]:
    """Segments that only touch do not cross."""
    first, second = (b - a).conj(), (d - c).conj()
    parted = (first * (c - a)).imag * (first * (d - a)).imag < -1e-6
    return parted & ((second * (a - c)).imag * (second * (b - c)).imag < -1e-6)
