"""Filters in the words of a list's headings and cells, as the terminal and the API take them."""

import pytest

from parityforge import hamming
from parityforge.constructions.registry import FAMILIES, family, figure
from parityforge.db.conditions import parameter_name, read_condition
from tests.support import cli


@pytest.mark.parametrize("name", FAMILIES)
def test_every_heading_and_name_stands_for_its_own_parameter(name):
    for parameter in (*family(name).columns, *family(name).figures):
        assert parameter_name(figure(parameter, [name]).label.upper()) == parameter
        assert parameter_name(parameter) == parameter


@pytest.mark.parametrize(
    ("text", "relation", "value"),
    [
        ("correctable ≥ 99.9 %", ">=", 0.999),
        ("miscorrection<=1", "<=", 1),
        ("miscorrection<0.5%", "<", 0.005),
        ("fatal losses<1,000", "<", 1000),
        ("messages==1e300", "=", 1e300),
    ],
)
def test_a_number_is_read_as_a_list_shows_it(text, relation, value):
    assert read_condition(text)[1:] == (relation, value)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("correctable>95", "write correctable>95%"),
        ("length<50%", "not a share"),
        ("length<1,5", "not of the form"),
        ("length<nan", "not of the form"),
    ],
)
def test_a_doubtful_number_is_refused(text, hint):
    assert hint in cli.run("list", "--where", text).refusal()


def test_the_terminal_filters_and_sorts_by_headings(catalog):
    small, large = (catalog.add(hamming(checks)).id for checks in (3, 4))
    listed = cli.run("list", "--where", "Miscorrection>50%", "--sort", "-Ones in H", "--json").json
    assert [code["id"] for code in listed] == [large, small]
