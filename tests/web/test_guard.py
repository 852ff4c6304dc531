"""Who may change the catalog."""

import httpx
import pytest

from parityforge import kappa1
from tests.support.service import serving

ORDER = {"family": "cyclic", "spec": {"length": 6}}
CHANGES = [
    *("/api/runs", "/api/runs/1/cancel", "/api/runs/1/resume"),
    *("/launch", "/runs/1/cancel", "/runs/1/resume", "/token"),
]


def post(client, path, token, **headers):
    if path.startswith("/api/"):
        body = ORDER if path == "/api/runs" else None
        return client.post(path, json=body, headers={"Authorization": f"Bearer {token}"} | headers)
    return client.post(path, data={"length": "6", "token": token}, headers=headers)


@pytest.mark.parametrize("path", CHANGES)
def test_a_change_needs_the_token(client, catalog, path):
    assert client.post(path).status_code == 401
    assert post(client, path, "guess").status_code == 401
    assert not catalog.runs()


@pytest.mark.parametrize("path", CHANGES)
@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://elsewhere.example"},
        {"Origin": "http://localhost:8001"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_another_sites_page_changes_nothing_even_with_the_token(client, catalog, path, headers):
    assert post(client, path, "secret", **headers).status_code == 403
    assert not catalog.runs()


def test_another_name_for_this_machine_is_not_answered(client):
    assert client.get("/api/codes", headers={"Host": "elsewhere.example"}).status_code == 400
    assert client.get("/api/codes", headers={"Host": "[::1]:8000"}).status_code == 200


def test_a_huge_request_is_refused_unread(client):
    assert client.post("/launch", content=b"x" * 100_000).status_code == 413


def test_no_page_gives_the_token_away(client):
    for path in ("/", "/launch", "/runs", "/openapi.json"):
        assert "secret" not in client.get(path).text


def test_a_published_catalog_is_read_and_never_written(catalog, catalog_path):
    catalog.add(kappa1(7))
    catalog.close()
    before = catalog_path.read_bytes()
    with (
        serving("--read-only", "--token", "secret") as (_, url, token),
        httpx.Client(base_url=url, trust_env=False, timeout=60) as reader,
    ):
        assert token is None
        assert reader.get("/api/codes").json()["total"] == 1
        assert "/launch" not in reader.get("/").text
        assert {post(reader, path, "secret").status_code for path in CHANGES} == {403}
    assert catalog_path.read_bytes() == before
