"""The things that are bought. A bill of materials counts them and a price list prices them."""

from dataclasses import dataclass

from gasbim.model.design import Pipe
from gasbim.model.language import Term


class Good(Term):
    """In the order of a bill."""

    PIPE = "pipe", "pipe", "tubo"
    ELBOW_90 = "elbow_90", "90° elbow", "codo de 90°"
    ELBOW_45 = "elbow_45", "45° elbow", "codo de 45°"
    BEND = "bend", "bend", "curva"
    TEE = "tee", "tee", "te"
    REDUCER = "reducer", "reducer", "reducción"
    TRANSITION = "transition", "transition fitting", "enlace de transición"
    CAP = "cap", "cap", "tapón"
    BALL_VALVE = "ball_valve", "ball valve", "válvula de esfera"
    GATE_VALVE = "gate_valve", "gate valve", "válvula de compuerta"
    PLUG_VALVE = "plug_valve", "plug valve", "válvula de macho"
    GLOBE_VALVE = "globe_valve", "globe valve", "válvula de globo"
    SUPPORT = "support", "support", "soporte"
    METER = "meter", "meter", "contador"
    REGULATOR = "regulator", "regulator", "regulador"
    CYLINDER = "cylinder", "cylinder", "botella"
    TANK = "tank", "tank", "depósito"
    VAPORISER = "vaporiser", "vaporiser", "vaporizador"
    LABOUR = "labour", "labour", "mano de obra"


class Unit(Term):
    METRE = "m", "m", "m"
    EACH = "each", "each", "ud"
    HOUR = "h", "h", "h"


RATING_UNITS = {Good.REGULATOR: "mbar", Good.CYLINDER: "kg", Good.TANK: "m3"}


@dataclass(frozen=True, slots=True)
class Article:
    good: Good
    # One for each size that it joins. A tee's are its larger end, its branch and its other end.
    pipes: tuple[Pipe, ...] = ()
    model: str | None = None  # G4, A-25
    rating: float | None = None  # a regulator's outlet, a cylinder's content, a tank's volume: RATING_UNITS

    @property
    def materials(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(pipe.material for pipe in self.pipes))

    @property
    def size(self) -> str:
        if self.pipes:
            return " x ".join(pipe.size for pipe in self.pipes)
        return self.model or ("" if self.rating is None else f"{self.rating:g} {RATING_UNITS[self.good]}")

    @property
    def key(self) -> str:
        """The same in every run and language, for a price list to name: `elbow_90:copper:20/22`."""
        return ":".join(part for part in (self.good.value, "+".join(self.materials), self.size) if part)
