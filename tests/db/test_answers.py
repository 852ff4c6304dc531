"""The memory form's answers, against the records and against the search."""

import random

from parityforge import MemorySpec, kappa1, search_codes
from parityforge.db.answers import answer
from parityforge.db.entries import entry_facts
from parityforge.db.importing.bundled import bundled_codes


def own_question(facts):
    """What a designer would type to get this word."""
    asked = {"data_bits": facts["dimension"], "stuck": facts["d0"] - 1}
    asked |= {"correct": facts["correct"], "detect": facts["detect"]}
    if facts["corrected_run"] > facts["correct"]:
        asked["adjacent"] = facts["corrected_run"]
    return tuple(asked.items())


def test_each_bundled_binary_word_answers_its_own_question(catalog):
    catalog.add(kappa1(5))  # A catalog with a file is quicker to read than one without.
    shortest = {}
    for facts in map(entry_facts, bundled_codes().values()):
        if facts["subject"] == "word" and facts["field"] == 2 and facts["d1"] * facts["d0"] > 1:
            question = own_question(facts)
            shortest[question] = min(facts["length"], shortest.get(question, facts["length"]))
    assert len(shortest) > 500
    for question, length in shortest.items():
        known = answer(catalog, MemorySpec(**dict(question)))
        assert known.entries, question
        assert known.entries[0].parameters["length"] <= length, question


def test_no_answer_is_called_best_where_the_search_finds_a_shorter_one(catalog, tmp_path):
    dice, statuses = random.Random(1), set()
    for data_bits in (50, 56, *dice.sample(range(4, 70), 10)):
        spec = MemorySpec(data_bits=data_bits, stuck=dice.randrange(3), time_limit=0.1)
        known = answer(catalog, spec)
        found = search_codes(spec, catalog=tmp_path / "other.db", engine="inline")
        if (
            known.entries
            and found.details["best"]["length"] < known.entries[0].parameters["length"]
        ):
            assert known.assessments[0].status == "neither"
            statuses.add("oversized")
    assert statuses == {"oversized"}


def test_only_a_run_that_covered_its_space_for_this_decoder_is_quoted(catalog):
    safest = MemorySpec(data_bits=13, optimize="miscorrection", time_limit=0.1)
    assert not search_codes(safest, catalog=catalog, engine="inline").exhausted
    assert answer(catalog, MemorySpec(data_bits=13)).finding is None
    plain = search_codes(MemorySpec(data_bits=13), catalog=catalog, engine="inline")
    assert answer(catalog, MemorySpec(data_bits=13)).finding.run == plain.number
    assert answer(catalog, MemorySpec(data_bits=13, correct=0, detect=3)).finding is None
