"""A note or a rating that could as well be another branch's."""

import pytest

from tests.topology.drawing import block, boiler, codes, hob, line, meter, reaches, read, text

FORK = meter(), line((0, 0), (4, 0), (4, 3)), line((2.4, 0), (2.4, 3))
RATED = *FORK, hob((2.4, 3)), boiler((4, 3))
UNRATED = *FORK, block("CALDERA", (2.4, 3)), block("CALDERA", (4, 3))


@pytest.mark.parametrize(
    "items",
    [
        (*RATED, text("baja 1,2 m", (2.72, 3))),
        (*RATED, text("baja 1,2 m", (3.22, 1), angle=90)),
        (*RATED, line((3.2, 0), (3.2, 3)), hob((3.2, 3)), text("baja 1,2 m", (5, 5), tip=(3.6, 3))),
        (*UNRATED, text("30 kW", (2.96, 3))),
        (*UNRATED, text("Caldera 30 kW", (2.58, 3.3))),
        (*UNRATED, text("30 kW", (2.95, 3.2)), text("12 kW", (2.96, 2.7))),
        (*FORK, text("Caldera", (2.25, 3.1)), text("Horno", (3.7, 3.1)), text("30 kW", (3.07, 3.1))),
    ],
)
def test_a_text_half_way_between_two_branches_is_reported_with_both_places(items):
    found = read(*items)
    finding = next(f for f in found.findings if f.code == "ambiguous-label")
    assert finding.severity == "warning" and 2.4 < finding.at_m[0] < 4
    assert str(finding.message).count("(") == 3


@pytest.mark.parametrize(
    "items",
    [
        (*RATED, text("baja 1,2 m", (4.15, 3))),
        (*RATED, text("baja 1,2 m", (2.5, 3))),
        (*RATED, text("baja 1,2 m", (2.72, 3), tip=(4, 3))),
        (*RATED, text("baja 1,2 m", (2.72, 3)), text("baja 1,2 m", (4.15, 3))),
        (*UNRATED, text("30 kW", (2.96, 3)), text("12 kW", (4.15, 3))),
        (*UNRATED, text("30 kW", (2.95, 3.2)), text("30 kW", (2.96, 2.7))),
        (*FORK, block("CALDERA", (2.4, 3)), hob((4, 3)), text("30 kW", (2.9, 3))),
    ],
)
def test_a_text_whose_branch_is_clear_or_does_not_matter_is_not(items):
    assert codes(read(*items)) == []


def test_two_corners_of_one_branch_give_the_same_result():
    pipe = line((0, 0), (4, 0), (4, 3), (2.4, 3), (2.4, 6))
    found = read(meter(), pipe, boiler((2.4, 6)), text("sube 1,2 m", (2.72, 3.1)))
    assert (reaches(found), codes(found)) == ([(24, 12.8, 1.2)], [])
