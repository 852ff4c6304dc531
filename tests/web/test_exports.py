"""However many exports are asked for, few are in memory."""

import asyncio
import tempfile
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

from parityforge import kappa1
from parityforge.db.entries import Entry
from parityforge.web import code_pages, exports

LARGE = 2**22


@pytest.fixture
def entry(catalog):
    return catalog.add(kappa1(5))


def test_all_routes_share_a_few_threads(client, entry, monkeypatch):
    threads = []

    def slow(*_, **__):
        threads.append(threading.current_thread())
        time.sleep(0.05)
        return b"text"

    monkeypatch.setattr(Entry, "export", slow)
    monkeypatch.setattr(code_pages, "bare_svg", slow)
    paths = [
        f"/api/codes/{entry.id}/export",
        *(f"/codes/{entry.id}/{end}" for end in ("file", "picture")),
    ]
    with ThreadPoolExecutor(12) as pool:
        assert {answer.content for answer in pool.map(client.get, paths * 4)} == {b"text"}
    assert len(threads) == 12
    assert len(set(threads)) <= exports.AT_ONCE


def test_exports_wait_for_their_clients_on_disk(entry):
    async def unread():
        asked = (exports.download(lambda: entry, lambda _: bytes(LARGE), "json") for _ in range(20))
        responses = await asyncio.gather(*asked)
        _, peak = tracemalloc.get_traced_memory()
        return peak, [sum([len(piece) async for piece in r.body_iterator]) for r in responses]

    tracemalloc.start()
    try:
        peak, sizes = asyncio.run(unread())
    finally:
        tracemalloc.stop()
    assert sizes == [LARGE] * 20
    assert peak < (exports.AT_ONCE + 1) * LARGE


def test_a_large_export_arrives_whole_or_is_refused_in_a_sentence(
    client, entry, monkeypatch, tmp_path
):
    monkeypatch.setattr(exports, "_PIECE", 100)
    answer = client.get(f"/api/codes/{entry.id}/export")
    assert answer.content == entry.export()
    assert answer.headers["content-length"] == str(len(answer.content))
    assert answer.headers["content-type"] == "application/json"
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    refusal = client.get(f"/api/codes/{entry.id}/export")
    assert (refusal.status_code, "temporary file" in refusal.json()["detail"]) == (500, True)
