"""A text that could as well belong to another branch."""

from collections.abc import Iterator, Mapping

from gasbim.model.findings import Finding, warning
from gasbim.model.geometry import Point
from gasbim.model.language import say
from gasbim.topology.marks import place
from gasbim.topology.texts import Text


def slack_m(text: Text, chosen_m: Point) -> float:
    """A place that costs no more than this over the chosen one is nearly as good."""
    return min((text.cost_m(chosen_m) + text.height_m) / 2, max(0.2, 2 * text.height_m))


def other_choices(
    row: int,
    costs: Mapping[int, Mapping[int, float]],
    column_of: Mapping[int, int],
    row_of: Mapping[int, int],
) -> Iterator[tuple[float, int, int | None]]:
    """What more it costs to give a row each other column, that column, and the row that must then move."""
    own = column_of[row]
    for column, cost_m in costs[row].items():
        more_m, holder = cost_m - costs[row][own], row_of.get(column)
        if holder is None:
            yield more_m, column, None
        elif holder != row:
            left = [m for c, m in costs[holder].items() if c == own or c not in row_of]
            if left:
                yield more_m + min(left) - costs[holder][column], column, holder


def ambiguous(text: Text, chosen_m: Point, rival_m: Point) -> Finding:
    message = say(
        "'{text}' at {at} was taken for the point {chosen}, but is about as near to {rival}, on another "
        "branch. Move it next to its own point, or give it a leader.",
        "'{text}' en {at} se ha asignado al punto {chosen}, pero está casi igual de cerca de {rival}, en "
        "otro ramal. Acérquelo a su punto o póngale una directriz.",
        text=text.one_line,
        at=place(text.at_m),
        chosen=place(chosen_m),
        rival=place(rival_m),
    )
    return warning("ambiguous-label", message, text.at_m, text.refs)
