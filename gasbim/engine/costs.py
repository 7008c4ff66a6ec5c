"""What a metre of pipe costs to `optimal`: money where there is a price list, else its outside diameter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.model.design import Pipe, PipePrices
from gasbim.model.findings import Finding, some, warning
from gasbim.model.language import say


@dataclass(frozen=True)
class Costs:
    per_m: Floats
    is_money: bool
    unpriced: Flags


def pipe_costs(pipes: Sequence[Pipe], prices: PipePrices | None) -> Costs:
    """For its diameter, an unpriced size costs as much as the dearest of its material, or else of any."""
    outside_mm = np.array([pipe.outside_mm for pipe in pipes])
    listed = np.array([(prices or {}).get((pipe.material, pipe.size), 0.0) for pipe in pipes])
    priced = listed > 0
    if not priced.any():
        return Costs(outside_mm, False, np.zeros(len(pipes), bool))
    materials, per_mm = np.array([pipe.material for pipe in pipes]), listed / np.maximum(outside_mm, 1e-9)
    dearest = np.array([per_mm[materials == material].max() or per_mm.max() for material in materials])
    return Costs(np.where(priced, listed, dearest * outside_mm), True, ~priced & (outside_mm > 0))


def cost_findings(costs: Costs, pipes: Sequence[Pipe], sizes: Ints) -> Iterator[Finding]:
    if guessed := [pipes[size].label for size in np.unique(sizes).tolist() if costs.unpriced[size]]:
        message = say(
            "The price list has no price for {pipes}. To compare sizes, each was priced by its diameter, "
            "at the rate of the dearest listed pipe. Add them to the list.",
            "La lista de precios no incluye {pipes}. Para comparar medidas se ha valorado cada uno por su "
            "diámetro, como el tubo más caro de la lista. Añádalos a la lista.",
            pipes=some(guessed),
        )
        yield warning("assumed-price", message)
