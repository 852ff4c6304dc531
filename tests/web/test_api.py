import httpx
import pytest

from parityforge import bch, export_code, kappa1
from parityforge.workers import background
from tests.support import cli
from tests.support.processes import until
from tests.support.service import serving

TOKEN = {"Authorization": "Bearer secret"}
SMALL = {"family": "cyclic", "spec": {"length": 12, "all": True}}
ENDLESS = {"family": "cyclic", "spec": {"length": 40, "all": True}}


def test_codes_are_paged_fetched_and_exported(client, catalog):
    entries = [catalog.add(kappa1(prime)) for prime in (5, 7, 11)]
    page = client.get("/api/codes", params={"where": "length>4", "sort": "-length", "limit": 1})
    assert page.json() == {"total": 2, "limit": 1, "offset": 0, "codes": [entries[2].to_json()]}
    code = entries[0].id
    assert client.get(f"/api/codes/{code[:8]}").json() == cli.run("list", "--json").json[0]
    download = client.get(f"/api/codes/{code}/export?format=alist")
    assert download.content == cli.run("export", code, "--format", "alist").data
    assert f"{code[:12]}.alist" in download.headers["content-disposition"]


def test_the_route_the_command_and_the_function_take_the_same_verilog_options(client, catalog):
    entry = catalog.add(bch(15, 5))
    options = {"ports": "position", "registers": "input", "invert_mask": "6100", "address_bits": 3}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    query = options | {"format": "verilog", "no_bench": True}
    content = client.get(f"/api/codes/{entry.id}/export", params=query).content
    assert content == cli.run("export", entry.id, "--format=verilog", "--no-bench", *flags).data
    assert content == export_code(entry.code, "verilog", no_bench=True, **options)
    for part in b"0] position", b"_LATENCY 1", b"15'h6100", b"_ADDRESS_BITS 3":
        assert part in content
    assert b"_bench" not in content


@pytest.mark.parametrize(
    ("path", "status", "named"),
    [
        ("/api/codes/fff", 404, "fff"),
        ("/api/codes?limit=0", 422, "limit"),
        ("/api/codes?where=length", 400, "length"),
        ("/api/codes/{id}/export?format=pdf", 400, "pdf"),
        ("/api/codes/{id}/export?format=c&prefix=9a", 400, "prefix"),
        ("/api/codes/{id}/export?format=csv&matrix=Q", 400, "Q"),
        ("/api/runs/9", 404, "no run 9"),
        ("/api/runs/99999999999999999999", 404, "no run 9"),
    ],
)
def test_a_refusal_is_a_sentence(client, catalog, path, status, named):
    response = client.get(path.format(id=catalog.add(kappa1(5)).id))
    assert response.status_code == status
    assert named in response.json()["detail"]


@pytest.mark.parametrize(
    ("spec", "named"),
    [({"lenght": 6}, "lenght"), ({"length": 7}, "7"), ({"length": [6]}, "length")],
)
def test_a_bad_spec_launches_nothing(client, catalog, spec, named):
    response = client.post("/api/runs", json={"family": "cyclic", "spec": spec}, headers=TOKEN)
    assert response.status_code == 400
    assert named in response.json()["detail"]
    assert not catalog.runs()


def test_the_description_has_every_route_and_spec(client):
    description = client.get("/openapi.json").json()
    assert description["paths"].keys() == {
        *("/api/codes", "/api/codes/{id}", "/api/codes/{id}/export"),
        *("/api/runs", "/api/runs/{run}", "/api/runs/{run}/cancel", "/api/runs/{run}/resume"),
    }
    specs = description["components"]["schemas"]["SearchOrder"]["properties"]["spec"]["anyOf"]
    assert "CyclicSpec" in [spec["title"] for spec in specs]


@pytest.mark.slow
def test_runs_wait_their_turn_and_can_be_cancelled_and_resumed(client, monkeypatch):
    def run(number):
        return client.get(f"/api/runs/{number}").json()

    assert client.post("/api/runs", json=ENDLESS, headers=TOKEN).status_code == 202
    client.post("/api/runs", json=SMALL, headers=TOKEN)
    until(lambda: run(1)["units"])
    assert (run(2)["queued"], run(2)["units"]) == (True, 0)
    with monkeypatch.context() as patch:
        patch.setattr(background, "MAX_QUEUE", 2)
        assert "queue is full" in client.post("/api/runs", json=SMALL, headers=TOKEN).text

    cancelled = client.post("/api/runs/1/cancel", headers=TOKEN).json()
    assert cancelled["state"] == "cancelled"
    until(lambda: run(2)["state"] != "running")
    assert (run(2)["count"], run(2)["exhausted"]) == (24, True)
    assert client.post("/api/runs", json=SMALL, headers=TOKEN).json()["reused"]

    assert client.post("/api/runs/1/resume", headers=TOKEN).json()["state"] == "running"
    until(lambda: run(1)["units"] > cancelled["units"])
    assert [listed["run"] for listed in client.get("/api/runs").json()["runs"]] == [2, 1]


def test_a_run_survives_the_server_and_is_the_command_lines_run(catalog):
    with serving("--token", "secret") as (server, url, _):
        assert url.startswith("http://127.0.0.1:")
        httpx.post(f"{url}api/runs", json=SMALL, headers=TOKEN, trust_env=False).raise_for_status()
        server.kill()
    until(lambda: catalog.run(1).state != "running")
    same = cli.run("search", "cyclic", "--length", 12, "--all", "--json").json
    assert (same["run"], same["reused"], same["count"]) == (1, True, 24)
