import pytest
from hypothesis import HealthCheck, settings

from parityforge.algebra import jit
from parityforge.db.catalog import Catalog
from parityforge.search.registry import ADDED, SPECS
from tests.support.toy import PATH, ToySpec

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def catalog_path(tmp_path, monkeypatch):
    """Every test has a catalog of its own as the default one."""
    path = tmp_path / "catalog.db"
    monkeypatch.setenv("PARITYFORGE_CATALOG", str(path))
    return path


@pytest.fixture(autouse=True)
def _compiled_kernels(monkeypatch):
    """Else a test's small inputs would reach compiled code or not, by what ran before it."""
    monkeypatch.setattr(jit, "_lines_left", 0)


@pytest.fixture(autouse=True)
def _no_plugins():
    """A search that one test defines or loads is unknown to the next."""
    ADDED.clear()


@pytest.fixture
def catalog(catalog_path):
    with Catalog(catalog_path) as opened:
        yield opened


@pytest.fixture
def toy(monkeypatch):
    """The spec of the toy search, registered so that its runs can be resumed."""
    monkeypatch.setitem(SPECS, "toy", PATH)
    return ToySpec
