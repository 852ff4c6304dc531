"""Loading the bundled records while the service goes on answering."""

import threading

from parityforge.base.errors import ParityforgeError
from parityforge.db.catalog import Catalog, store_of
from parityforge.db.importing.bundled import bundled_codes, import_bundled
from parityforge.db.query import count_present


def loaded_records(catalog: Catalog) -> tuple[int, int]:
    """How many of the bundled codes the catalog has, and how many there are."""
    with store_of(catalog).reading() as connection:
        return count_present(connection, [*bundled_codes()]), len(bundled_codes())


class RecordLoading:
    """At most one import at a time. One that is cut short keeps its codes, and can be repeated."""

    def __init__(self) -> None:
        self.state = "idle"
        """Or ``running``, ``finished`` or ``failed``."""
        self.done, self.error = 0, ""
        self._lock = threading.Lock()

    def start(self, catalog: Catalog) -> None:
        """Begin, unless it is under way."""
        with self._lock:
            if self.state != "running":
                self.state, self.done, self.error = "running", 0, ""
                threading.Thread(target=self._load, args=(catalog,), daemon=True).start()

    def _load(self, catalog: Catalog) -> None:
        ending = "failed"
        try:
            import_bundled(catalog, progress=self._note)
            ending = "finished"
        except ParityforgeError as error:
            self.error = str(error)
        finally:
            self.state = ending

    def _note(self, done: int, _: int) -> None:
        self.done = done
