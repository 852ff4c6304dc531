"""The catalog file: who may open it, and what survives."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from parityforge import Catalog, InputError, RunError, kappa1
from parityforge.db import schema
from parityforge.db.catalog import store_of
from parityforge.db.sqlite import upgrade
from tests.support import cli

WRITER = """
import sys
from parityforge import Catalog, CyclicSpec, kappa1, search_codes
with Catalog() as catalog:
    for seed in range(5):
        spec = CyclicSpec(length=10, all=True, seed=10 * int(sys.argv[1]) + seed)
        search_codes(spec, catalog=catalog, engine="inline")
    catalog.add(kappa1(int(sys.argv[1])))
"""

NEXT_FORMAT = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "9000", "{}"
def upgrade():
    with op.batch_alter_table("codes", recreate="always") as codes:
        codes.add_column(sa.Column("more", sa.Text))
    {}
"""


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_the_migrations_give_todays_schema(catalog):
    with store_of(catalog).writing() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def test_reading_creates_nothing(catalog, catalog_path):
    assert (catalog.codes(), catalog.runs(), catalog.count()) == ([], [], 0)
    assert not catalog_path.exists()


@pytest.mark.parametrize("content", [b"x", b"1 0 1\n0 1 1\n" * 500, None])
def test_a_file_that_is_no_catalog_is_left_alone(catalog_path, content):
    if content is None:
        sql(catalog_path, "CREATE TABLE recipes (name)")
    else:
        catalog_path.write_bytes(content)
    before = catalog_path.read_bytes()
    assert "not a parityforge catalog" in cli.run("construct", "kappa1", "--prime", 7).refusal()
    assert catalog_path.read_bytes() == before
    assert list(catalog_path.parent.iterdir()) == [catalog_path]


def test_a_folder_is_no_catalog(tmp_path):
    assert "not a file" in cli.run("list", "--catalog", tmp_path).refusal()
    assert "does not exist" in cli.run("list", "--catalog", tmp_path / "a" / "b.db").refusal()


def test_a_newer_catalog_is_refused_untouched(catalog_path):
    cli.run("construct", "kappa1", "--prime", 7)
    sql(catalog_path, "UPDATE alembic_version SET version_num = '9000'")
    before = catalog_path.read_bytes()
    for command in (["list"], ["search", "cyclic", "--length", 6]):
        assert "newer parityforge" in cli.run(*command).refusal()
    assert catalog_path.read_bytes() == before


@pytest.mark.parametrize("fails", [False, True])
def test_a_migration_backs_up_first_and_is_all_or_nothing(catalog_path, monkeypatch, fails):
    found = cli.run("search", "cyclic", "--length", 10, "--all", "--json").json
    old, migrations = schema.REVISION, catalog_path.parent / "migrations"
    shutil.copytree(upgrade.MIGRATIONS, migrations)
    last_step = "op.execute('DELETE FROM codes')" if fails else "pass"
    (migrations / "versions" / "9000_next.py").write_text(NEXT_FORMAT.format(old, last_step))
    monkeypatch.setattr(upgrade, "MIGRATIONS", migrations)
    monkeypatch.setattr(schema, "REVISION", "9000")
    if fails:
        with pytest.raises(RunError, match="left as it is"):
            Catalog(catalog_path)
    else:
        with Catalog(catalog_path) as catalog:
            assert catalog.run(1).codes == found["codes"]
    for path, revision in (
        (catalog_path, old if fails else "9000"),
        (f"{catalog_path}.format-{old}.bak", old),
    ):
        assert sql(path, "SELECT * FROM alembic_version") == [(revision,)]
        assert sql(path, "SELECT count(*) FROM codes, findings") == [(4,)]


def test_a_read_only_catalog_refuses_writes(catalog, catalog_path):
    catalog.add(kappa1(7))
    with Catalog(catalog_path, read_only=True) as published:
        assert published.count() == 1
        with pytest.raises(InputError, match="read-only"):
            published.add(kappa1(5))


@pytest.mark.slow
def test_four_writers_and_a_reader_lose_nothing(catalog):
    primes = (5, 7, 13, 17)
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, str(prime)]) for prime in primes]
    while any(writer.poll() is None for writer in writers):
        assert all(len(run.codes) == 2 for run in catalog.runs() if run.exhausted)
    assert [writer.returncode for writer in writers] == [0] * 4
    assert [run.details["count"] for run in catalog.runs()] == [16] * 20
    assert sorted(entry.parameters["length"] for entry in catalog.codes()) == [4, 6, 10, 10, 12, 16]
