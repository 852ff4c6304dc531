"""What forms say of bad values, and how the codes of a list are told apart."""

import re

import pytest

from parityforge import InputError, LinearCode, hamming, kappa1
from parityforge.db.importing.bundled import bundled_codes
from parityforge.search.registry import SPECS
from parityforge.web.contents.forms import refusal, search_fields, spec_of_form
from parityforge.web.contents.lists import listing


@pytest.mark.parametrize(
    ("family", "typed", "fields", "words"),
    [
        (
            "memory",
            "data_bits=5,000",
            "data_bits",
            "“data bits” cannot be 5000: it must be at most",
        ),
        ("memory", "data_bits=1,5", "data_bits", "cannot be '1,5': it must be a whole number"),
        ("memory", "stuck=1", "data_bits", "needs a value for “data bits”"),
        ("memory", "data_bits=8 time_limit=soon", "time_limit", "it must be a number"),
        ("memory", "data_bits=8 seed=3 correct=3 detect=2", "correct detect", "“errors to detect”"),
        ("cyclic", "length=200 period=2", "length", "Check “disks”."),
        ("cyclic", "length=8 period=3 seed=1", "period", "does not divide"),
        ("rc", "data_columns=8 parity_positions=a", "parity_positions", "“parity positions” takes"),
    ],
)
def test_a_refusal_names_the_fields_at_fault(family, typed, fields, words):
    form = dict(pair.split("=") for pair in typed.split())
    with pytest.raises(InputError) as caught:
        spec_of_form(family, form)
    refused = refusal(caught.value, family, form)
    assert refused.fields == tuple(fields.split())
    assert words in refused.sentence


def test_a_refused_field_is_unfolded(client):
    page = client.post("/launch", data={"length": "8", "period": "3", "token": "secret"}).text
    assert re.search(r'<details open>.*name="period"[^>]*aria-invalid', page, re.DOTALL)


def test_a_question_reaches_the_whole_form_unchanged(client):
    page = client.get("/jobs/memory?data_bits=1,024&optimize=ones").text
    assert "/launch?family=memory&amp;data_bits=1024&amp;optimize=ones" in page


@pytest.mark.parametrize("family", SPECS)
def test_a_fields_help_says_more_than_its_label(family):
    filler = {"the", "a", "of", "in", "to", "number", "word", "that", "is", "are"}
    for field in search_fields(family, {}):
        said, label = (set(re.findall(r"\w\w+", s.lower())) for s in (field.help, field.label))
        assert len(said - label - filler) >= 3, (field.label, field.help)


def test_codes_with_one_title_are_told_apart(catalog):
    generator = hamming(3).matrix("G")
    first, moved = (
        catalog.add(LinearCode.from_generator(g)) for g in (generator, generator[:, ::-1])
    )
    assert first.id != moved.id
    [(*_, alone), (*_, twin)] = listing([first, moved]).rows
    assert (alone, twin) == ("", f"the same figures as {first.id[:12]}, with another matrix")

    shipped = bundled_codes().values()
    words = [entry for entry in shipped if entry.title == "64 data bits in 72 cells: SEC-DED"]
    *rows, _ = listing([*words, catalog.add(kappa1(5))]).rows  # Two families: no column for ones.
    assert len({row[-1] for row in rows}) == len(words) > 1
    assert any("ones in H: 216" in row[-1] for row in rows)


def test_an_answer_of_several_codes_says_which_to_take(client):
    page = client.get("/jobs/memory?data_bits=64").text
    [best] = re.findall(r'<h2><a href="/codes/(\w+)', page)
    assert re.findall(r'Take this<.*?href="/codes/(\w+)', page, re.DOTALL) == [best]
