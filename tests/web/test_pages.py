import html
import re

import numpy as np
import pytest

from parityforge import CyclicSpec, LinearCode, hamming, kappa1, search_codes
from parityforge.db.tables import grid

HOSTILE = '<script>alert("1")</script>'


@pytest.fixture
def filled(catalog):
    catalog.add(kappa1(7), name=HOSTILE, note=f"</p>{HOSTILE}")
    for length in (8, 14):
        search_codes(CyclicSpec(length=length), catalog=catalog, engine="inline")
    return catalog


def crawl(client):
    """Every page and file that can be reached from the first page, by address."""
    waiting, seen = ["/"], {}
    while waiting:
        address = waiting.pop()
        if address not in seen:
            seen[address] = response = client.get(address)
            assert response.status_code == 200, (address, response.text)
            if response.headers["content-type"].startswith("text/html"):
                links = map(html.unescape, re.findall(r'(?:href|src)="([^"#]+)', response.text))
                waiting += links
                assert all(re.match("/(?!/)", link) for link in waiting), "an outside asset"
    return seen


def test_every_link_works_and_users_text_stays_text(client, filled):
    pages = crawl(client)
    assert {"/tables/partitioned", "/runs/2", f"/codes/{kappa1(7).id}"} <= pages.keys()
    for address, response in pages.items():
        if response.headers["content-type"].startswith(("text/html", "image/svg")):
            assert "<script>" not in response.text, address
    assert HOSTILE in html.unescape(pages[f"/codes/{kappa1(7).id}"].text)
    assert "<script>" not in client.get("/codes", params={"where": HOSTILE}).text


def test_an_empty_catalog_points_to_the_bundled_records(client):
    assert "import --bundled" in crawl(client)["/"].text


def test_a_cell_is_found_impossible_or_unknown(client, filled):
    stopped = CyclicSpec(length=38, method="exhaustive", time_limit=0.01)
    assert not search_codes(stopped, catalog=filled, engine="inline").exhausted

    def square(length):
        return grid(filled, "cyclic").squares.get((f"n = {length}", "r = 2"))

    assert (square(6).state, square(6).code) == ("found", kappa1(7).id)
    assert square(6).published is not None
    assert (square(14).state, square(14).published) == ("found", None)
    assert (square(8).state, square(8).proofs[0].run) == ("impossible", 1)
    assert square(38) is None or square(38).state == "unknown"
    page = html.unescape(client.get("/tables/cyclic").text)
    assert square(8).proofs[0].claim.space in page
    assert f'href="/codes/{square(14).code}"' in page


def test_a_codes_page_has_the_command_that_reproduces_it(client, filled):
    page = client.get(f"/codes/{filled.run(2).codes[0]}").text
    assert "parityforge search cyclic --length 14" in page
    assert 'href="/runs/2"' in page


def test_a_refused_form_keeps_what_was_typed(client, catalog):
    response = client.post("/launch", data={"length": "7", "seed": "123", "token": "secret"})
    assert response.status_code == 400
    assert 'value="123"' in response.text
    assert 'role="alert"' in response.text
    assert not catalog.runs()


def test_the_linear_table_shows_the_greatest_distance(client, catalog):
    best = catalog.add(hamming(3))
    catalog.add(LinearCode.from_generator(np.eye(4, 7)))
    square = grid(catalog, "linear").squares["n = 7", "k = 4"]
    assert (square.code, square.label) == (best.id, "3")
    assert best.id in client.get("/tables/linear").text
