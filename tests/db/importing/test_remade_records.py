"""A code that has shipped stays in the records, whatever its search finds today."""

import json
from importlib.resources import files

from campaigns import bundle
from parityforge import Catalog, PartitionedSpec, search_codes
from parityforge.db.importing import bundled

CAMPAIGN = '[[search]]\nfamily = "partitioned"\ndimension = 64\nd1 = 4\nd0 = 3\ntime_limit = 20\n'


def test_a_word_that_a_release_found_outlives_its_run(tmp_path, monkeypatch):
    lines = files("parityforge").joinpath("records.jsonl").read_text().splitlines(keepends=True)
    [place] = [at for at, line in enumerate(lines) if '"id":"746023aca5b4' in line]
    shipped = json.loads(lines[place])
    records, campaign = tmp_path / "parityforge/records.jsonl", tmp_path / "campaigns/words.toml"
    with_its_run = lines[place - ("origin" not in shipped) : place + 1]
    for path, text in (records, "".join(with_its_run)), (campaign, CAMPAIGN):
        path.parent.mkdir()
        path.write_text(text)
    monkeypatch.setattr(bundled, "files", lambda _: records.parent)
    monkeypatch.setattr(bundle, "HERE", campaign.parent)
    monkeypatch.setattr(bundle, "published", list)
    with Catalog(tmp_path / "new.db") as catalog:
        spec = PartitionedSpec(dimension=64, d1=4, d0=3, time_limit=20)
        [found] = search_codes(spec, catalog=catalog, engine="inline").codes
    assert found != shipped["id"]
    for catalogs in [str(tmp_path / "new.db")], []:
        bundle.main(*catalogs)
        codes = {line.get("id"): line for line in map(json.loads, records.read_text().splitlines())}
        assert codes.keys() == {None, found, shipped["id"]}
        assert codes[shipped["id"]]["definition"] == shipped["definition"]
