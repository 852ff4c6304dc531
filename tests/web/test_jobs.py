"""The three jobs, the bundled records, forms, a code's page and lists."""

import html
import re

import numpy as np
import pytest

from parityforge import LinearCode, MemorySpec, bch, hamming, kappa1, rc, search_codes
from parityforge.db.answers import answer
from parityforge.db.importing import bundled
from parityforge.web.contents.costs import costs
from parityforge.web.contents.forms import spec_of_form
from parityforge.web.contents.jobs import JOBS
from tests.support.processes import until


def text_of(response):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", response.text)).split())


def look_up(catalog, job, **typed):
    return answer(catalog, spec_of_form(job, {key: str(value) for key, value in typed.items()}))


def test_the_records_answer_even_in_a_published_catalog_and_store_nothing(visitor, catalog):
    response = visitor.get("/jobs/memory?data_bits=64&stuck=2")
    lead = ("64 data bits in 79 cells: SEC-DED with 2 stuck cells", "The writer masks any 2")
    places = [text_of(response).index(w) for w in (*lead, "Download Verilog", "■ proven best")]
    assert places == sorted(places)
    assert "parityforge search memory --data-bits 64 --stuck 2" in response.text
    assert 'method="post"' not in response.text
    [code] = re.findall(r'<h2><a href="/codes/(\w+)', response.text)
    page = visitor.get(f"/codes/{code}")
    assert "2 stuck cells with 1 error" in page.text
    assert "[[" not in page.text
    order = [page.text.index(words) for words in ("it promises", "it costs", "How to use")]
    assert order == sorted(order)
    assert visitor.get(f"/codes/{code}/file?format=json").json()["id"] == code
    assert visitor.get(f"/api/codes/{code}").status_code == 404
    assert catalog.count() == 0


def test_an_answer_keeps_to_the_question(catalog):
    plain = search_codes(MemorySpec(data_bits=11), catalog=catalog, engine="inline")
    catalog.add(hamming(4))
    padded = np.hstack([catalog.get(plain.codes[0]).code.matrix("G"), np.zeros((11, 1), int)])
    longer = catalog.add(LinearCode.from_generator(padded))
    known = look_up(catalog, "memory", data_bits=11)
    assert [entry.id for entry in known.entries][:2] == [plain.codes[0], longer.id]
    assert (plain.codes[0] in known.bundled, known.finding.run) == (False, plain.number)
    assert look_up(catalog, "memory", data_bits=11, detect=1).entries[0].id == hamming(4).id
    for harder in ({"correct": 3}, {"stuck": 40}, {"adjacent": 2}):
        known = look_up(catalog, "memory", data_bits=11, **harder)
        assert not {plain.codes[0], longer.id} & {entry.id for entry in known.entries}
        assert known.finding is None


def test_a_stronger_code_is_named_as_such_and_the_search_is_offered(client):
    text = text_of(client.get("/jobs/memory?data_bits=50&stuck=1"))
    assert "Only a stronger code" in text
    assert "proven best" not in text.partition("Codes that do more")[0]
    assert "Download" not in text
    assert "parityforge search memory --data-bits 50 --stuck 1" in text


def test_a_disk_code_keeps_to_the_cap_on_its_reads(catalog):
    thesis = catalog.add(rc(5))
    assert (
        look_up(catalog, "rc", prime=5).entries[0].parameters["fatal"] < thesis.parameters["fatal"]
    )
    capped = look_up(catalog, "rc", data_columns=10, repair_reads=5).entries
    assert thesis.id in [entry.id for entry in capped]
    assert {entry.parameters["repair_reads"] for entry in capped} == {5}


def test_none_exists_is_said_only_of_the_space_that_was_covered(client):
    assert "found no such code" in client.get("/jobs/cyclic?length=8").text
    assert "2-quasi-cyclic" in client.get("/jobs/cyclic?length=8&period=2").text
    assert "One may still exist" in client.get("/jobs/cyclic?length=8&parity_cells=7").text


@pytest.mark.parametrize("job", JOBS)
def test_a_bad_question_gets_a_sentence_and_stays_text(client, job):
    response = client.get(f"/jobs/{job}", params={JOBS[job].fields[0]: "<script>"})
    assert (response.status_code, "<script>" in response.text) == (400, False)
    assert 'role="alert"' in response.text
    assert 'value="&lt;script&gt;"' in response.text


def test_forms_mark_what_is_required_and_fold_the_rest(client):
    shown, _, folded = client.get("/launch?family=memory").text.partition("<details>")
    assert re.search(r'<input id="data_bits"[^>]* required>', shown)
    assert 'name="seed"' in folded
    assert "required, or prime" in client.get("/launch?family=rc").text
    assert "<details open>" in client.get("/launch?family=memory&seed=3").text


def test_loading_the_records_needs_the_token(client, visitor, catalog, monkeypatch):
    few = bundled.bundled_groups()[:2]
    monkeypatch.setattr(bundled, "_read", lambda: few)
    assert 'action="/records"' in client.get("/").text
    assert 'action="/records"' not in visitor.get("/").text
    assert visitor.post("/records", data={"token": "secret"}).status_code == 403
    assert client.post("/records", data={"token": "wrong"}).status_code == 401
    assert catalog.count() == 0
    assert client.post("/records", data={"token": "secret"}).status_code == 200
    until(lambda: 'id="loaded"' in client.get("/records").text)
    assert {entry.id for entry in catalog.codes()} == {e.id for _, group in few for e in group}
    assert "The catalog is empty" not in client.get("/").text


def table_of(entry):
    headings, rows, _ = costs(entry)
    return {label: dict(zip(headings, cells, strict=True)) for label, *cells in rows}


def test_costs_stand_beside_the_alternatives(catalog):
    [code] = search_codes(MemorySpec(data_bits=32), catalog=catalog, engine="inline").codes
    word = table_of(catalog.get(code))
    assert word["cells"] == {"This code": "39", "Hsiao": "39", "Bound": "at least 39"}
    assert (word["ones in H"]["Hsiao"], word["heaviest row"]["Hsiao"]) == ("103", "15")  # 1970
    assert word["miscorrected"]["Hsiao"] == word["miscorrected"]["This code"]
    assert table_of(catalog.add(bch(31, 5)))["cells"]["Shortened BCH"] == "31"
    reads = table_of(catalog.add(rc(5)))["disks read to repair a data disk"]
    assert (reads["This code"], reads["Reed-Solomon"]) == ("5", "10")


def test_a_code_for_racks_is_compared_in_its_racks():
    entry = next(e for e in bundled.bundled_codes().values() if e.parameters.get("rack_size") == 4)
    assert any("rack" in label for label in table_of(entry))


def test_figures_that_an_earlier_release_did_not_store_are_counted(catalog):
    entry = catalog.add(hamming(3))
    stored = table_of(entry)
    for name in entry.parameters.keys() - {"length", "dimension", "redundancy", "distance"}:
        del entry.parameters[name]
    assert table_of(entry) == stored
    assert stored["miscorrected"]["This code"] == "100% of double errors"


def test_a_heading_sorts_and_then_reverses(client, catalog):
    ids = [catalog.add(kappa1(prime)).id for prime in (7, 11, 5)]
    address = "/codes?family=cyclic"
    for order in ((2, 0, 1), (1, 0, 2)):
        address = html.unescape(re.search(r'href="([^"]*)">length<', client.get(address).text)[1])
        shown = re.findall(r'href="/codes/(\w+)"', client.get(address).text)
        assert shown == [ids[place] for place in order]


def test_the_disk_job_asks_for_racks_and_answers_from_the_records(visitor):
    assert 'name="rack_size"' in visitor.get("/jobs/rc").text
    zones = "/jobs/rc?data_columns=12&redundancy=9&rack_size=7&repair_reads=6&survive_racks=1"
    zones += "&repair_all=yes&repair_in_rack=yes&survive_disks="
    text = text_of(visitor.get(zones + "1"))
    assert "any rack of 7 and 1 more disk; repair reads 6 for any disk, in its rack" in text
    assert "From the bundled records" in text
    assert "stronger" not in text
    refused = visitor.get(zones + "2")
    assert refused.status_code == 400
    assert "nearest demand that can be met has “disks to survive” 1" in text_of(refused)


def test_an_option_that_a_job_cannot_honour_is_not_ignored(client):
    response = client.get("/jobs/memory?data_bits=16&check_bits=8")
    assert (response.status_code, "cannot ask for" in response.text) == (400, True)
