"""A family that is defined wholly here gets all that ours have, from one line in the registry."""

import json

import numpy as np
import pytest
from fastapi.testclient import TestClient

from parityforge import Code, Verdict, minimum_distance
from parityforge.algebra.field import Field
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.judge import Remark
from parityforge.claims.question import SHORTEST, Question
from parityforge.constructions.family import Family
from parityforge.constructions.figure import Figure
from parityforge.constructions.registry import FAMILIES
from parityforge.constructions.table import Axis, Table
from parityforge.web.app import create_app
from parityforge.web.service import Service
from tests.support.cli import run


class Repetition(Code):
    """One bit, stored ``copies`` times and followed by ``spare`` cells that stay zero."""

    family, matrix_names, field = "repetition", ("G",), Field.of(2)

    def __init__(self, copies, spare=0):
        self.copies, self.spare = copies, spare

    def definition(self):
        return {"copies": self.copies, "spare": self.spare}

    @classmethod
    def from_definition(cls, definition, field):
        return cls(**definition)

    def _build_matrix(self, name):
        return np.array([[1] * self.copies + [0] * self.spare], dtype=np.uint8)

    def check(self, time_limit=None):
        row = self.matrix("G")
        return Verdict(True, {"length": row.size, "votes": minimum_distance(row).upper})

    def describe(self):
        return f"{self.copies} copies"


class Repetitions(Family):
    subject, columns = "vote", ("length", "votes")
    figures = {"votes": Figure("votes cast")}  # noqa: RUF012
    tables = (
        Table(
            Axis("Shortest ballots", {}),
            Axis("v = {votes}", {"votes": ">="}),
            Axis("q = {field}", {"field": "="}),
            SHORTEST,
            "The fewest cells for v votes.",
            merit=lambda facts: -facts["length"],
            label=lambda facts: f"{facts['length']} cells",
        ),
    )

    def code_class(self, field):
        return Repetition

    def title(self, facts):
        return f"A ballot of {facts['votes']} votes in {facts['length']} cells"

    def optima(self, facts, asked):
        question = Question.of("vote", f"of {facts['votes']} votes", votes=(">=", facts["votes"]))
        least = (facts["votes"],)
        yield Claim(question, SHORTEST, Scope.every("ballot"), least, least, "counting")

    def literature(self, facts):
        yield Remark("It is folklore.")


FAMILY = Repetitions()


@pytest.fixture
def ballots(catalog, monkeypatch):
    monkeypatch.setitem(FAMILIES, "repetition", f"{__name__}:FAMILY")
    return catalog.add(Repetition(3)), catalog.add(Repetition(5, spare=1))


def test_it_has_a_title_a_status_and_a_list(ballots):
    tight, loose = ballots
    assert tight.title == "A ballot of 3 votes in 3 cells"
    assert tight.assessment.label == "proven best: shortest"
    assert tight.assessment.text == "No ballot of 3 votes is shorter, by counting. It is folklore."
    assert loose.assessment.status == "neither"
    listed = run("list", "--family", "repetition", "--where", "votes>3").out
    assert (loose.title in listed, tight.title in listed) == (True, False)
    assert tight.assessment.text in " ".join(run("show", tight.id).out.split())


def test_it_has_a_table_and_a_page(ballots, catalog):
    client = TestClient(create_app(Service(catalog, None, "secret")), base_url="http://localhost")
    table = client.get("/tables/repetition").text
    assert f'{ballots[0].id}">3 cells</a>■' in table
    assert f'{ballots[1].id}">6 cells</a></td>' in table
    page = client.get(f"/codes/{ballots[0].id}").text
    assert all(words in page for words in (ballots[0].title, "votes cast", "proven best"))
    assert ballots[1].title in client.get("/codes?family=repetition").text


def test_it_goes_through_json(ballots, tmp_path):
    file = tmp_path / "ballot.json"
    assert run("export", ballots[0].id, "-o", file).status == 0
    assert json.loads(file.read_text())["assessment"]["status"] == "proven best"
    entry = run("import", file, "--catalog", tmp_path / "other.db", "--json").json
    assert (entry["id"], entry["title"]) == (ballots[0].id, ballots[0].title)
