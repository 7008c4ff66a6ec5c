import doctest

from gasbim.engine import formulas


def test_the_examples_in_the_formulas_docstrings():
    outcome = doctest.testmod(formulas)
    assert (outcome.failed, outcome.attempted > 5) == (0, True)
