"""Bursts and symbols in the memory job, and a decoder's counts on its code's page."""

import html
import re

from parityforge import reed_solomon


def text_of(response):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", response.text)).split())


def test_the_memory_job_answers_for_a_failed_chip_from_the_records(visitor):
    assert 'name="symbol_bits"' in visitor.get("/").text
    text = text_of(visitor.get("/jobs/memory?data_bits=64&symbol_bits=4&detect_symbols=1"))
    assert "64 data bits in 72 cells: SEC-DED, detects one 4-bit symbol ■ proven best" in text
    assert "in 74 cells: corrects a burst of 4" in text_of(
        visitor.get("/jobs/memory?data_bits=64&burst=4")
    )
    assert visitor.get("/jobs/memory?data_bits=64&burst=40").status_code == 400


def test_a_page_has_the_default_decoders_counts_beside_the_strict_ones(visitor):
    [code] = re.findall(r'<h2><a href="/codes/(\w+)', visitor.get("/jobs/memory?data_bits=64").text)
    text = text_of(visitor.get(f"/codes/{code}"))
    assert "3 errors 59,640 4 0 59,636 over 99.99% 26,072 33,568" in text
    assert "56.28% of triple errors with STRICT = 1, and over 99.99% by default" in text


def test_a_reed_solomon_page_counts_by_its_own_symbols(client, catalog):
    entry = catalog.add(reed_solomon(10, 8, field=256))
    assert "1 symbol 2,550 2,550 0 0" in text_of(client.get(f"/codes/{entry.id}"))
