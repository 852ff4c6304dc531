"""The service runs the plug-ins that it was started with, as they were then, and no others."""

import httpx

from tests.support import cli
from tests.support.plugins import EXAMPLES, circulants_reaching, write_plugin
from tests.support.processes import until
from tests.support.service import serving


def test_only_the_operators_plugins_are_served(tmp_path, catalog):
    other = ["--plugin", EXAMPLES / "near_parities.py", "search", "near-parities"]
    assert cli.run(*other, "--length", 6, "--reach", 2, "--engine", "inline").status == 0
    mine = write_plugin(tmp_path / "mine.py")
    with serving("--plugin", mine) as (_, url, token):
        mine.write_text("raise SystemExit")
        headers = {"Authorization": f"Bearer {token}"}
        with httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=120) as client:
            assert "half the length" in client.get("/launch?family=double-circulant").text
            order = client.get("/openapi.json").json()["components"]["schemas"]["SearchOrder"]
            assert "double-circulant" in order["properties"]["family"]["enum"]
            form = {"token": token, "half": "6", "distance": "4", "all": "yes"}
            assert client.post("/launch?family=double-circulant", data=form).status_code == 303
            until(lambda: catalog.run(2).state != "running")
            assert client.get("/api/runs/2").json()["count"] == len(circulants_reaching(6, 4))

            for page in ("/", "/runs", "/runs/1", f"/codes/{catalog.run(1).codes[0]}"):
                assert client.get(page).status_code == 200
            refused = client.post("/api/runs/1/resume", json={"restart": True})
            assert "needs the plug-in" in refused.json()["detail"]
            for family in ("near-parities", str(EXAMPLES / "near_parities.py")):
                refused = client.post("/api/runs", json={"family": family, "spec": {}})
                assert "There is no search" in refused.json()["detail"]
