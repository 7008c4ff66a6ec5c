"""Ways back to the source."""

from gasbim.model.design import Design


def feeders(design: Design) -> dict[str, int]:
    """For each node, the index of the section that feeds it; in a ring, of the one that brings most gas."""
    found: dict[str, int] = {}
    for at, sized in enumerate(design.sections):
        end = sized.section.end
        if end not in found or sized.flow_m3h > design.sections[found[end]].flow_m3h:
            found[end] = at
    return found


def path_to(design: Design, node: str) -> list[int]:
    """The indices of the sections from the source to that node."""
    unvisited = feeders(design)
    path = []
    while node in unvisited:
        path.append(unvisited.pop(node))
        node = design.sections[path[-1]].section.start
    return path[::-1]
