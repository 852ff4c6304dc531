"""Whether `list`, `show`, the pages, the exports and the tables say the same of every code."""

import html
from urllib.parse import unquote

from fastapi.testclient import TestClient

from parityforge.cli.code_report import entry_text
from parityforge.constructions.family import Costs
from parityforge.constructions.registry import FAMILIES
from parityforge.db.tables import grid
from parityforge.web import code_pages
from parityforge.web.app import create_app
from parityforge.web.service import Service
from tests.support import cli


def require_one_status_everywhere(catalog, monkeypatch, step):
    """Every table, and one code in every ``step`` through `show`, its page and an export.

    A page's tables of costs and faults hold no status and take most of its time, so they are stubs.
    """
    monkeypatch.setattr(code_pages, "costs", lambda entry: Costs([], [], []))
    monkeypatch.setattr(code_pages, "faults", lambda entry: None)
    monkeypatch.setattr(code_pages, "formats_for", lambda code: ["json"])
    client = TestClient(create_app(Service(catalog, None, "secret")), base_url="http://localhost")
    listed = {entry["id"]: entry["assessment"] for entry in cli.run("list", "--json").json}
    with client:
        for code, said in list(listed.items())[::step]:
            entry = catalog.get(code)
            assert entry.assessment.to_json() == said, code
            assert said["text"] in " ".join(entry_text(entry).split()), code
            assert said["text"] in html.unescape(client.get(f"/codes/{code}").text), code
            exported = entry.export("mtx", matrix=lightest_matrix(entry.code)).decode()
            assert said["text"] in unquote(exported[:5000]), code
    marked = 0
    for family in FAMILIES:
        for title in grid(catalog, family).tables:
            for square in grid(catalog, family, title).squares.values():
                said = listed.get(square.code)
                if square.optimum == "all":
                    assert said["status"] == "proven best", (title, square)
                if square.optimum:
                    assert said["objectives"], (title, square)
                if square.is_record:
                    assert said["beats_published"], (title, square)
                marked += bool(square.optimum)
    assert marked > 100


def lightest_matrix(code):
    return "H" if "H" in code.matrix_names and len(code.matrix("H")) else None
