"""Loading the searches of plug-ins. Only a command's own arguments and installed packages name any.

Nothing here is reached from a name in a catalog or in an HTTP request.
"""

import inspect
import logging
import re
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from importlib.util import decode_source, find_spec
from pathlib import Path
from types import ModuleType

from parityforge.base.errors import InputError, ParityforgeError
from parityforge.base.files import reason
from parityforge.search.candidates.blame import blaming
from parityforge.search.candidates.modules import Module, import_text
from parityforge.search.candidates.source import loading, plugin_names
from parityforge.search.candidates.spec import CandidateSpec
from parityforge.search.registry import ADDED, add_search

ENTRY_POINTS = "parityforge.searches"


def load_plugins(names: Iterable[str]) -> None:
    """Add the searches in these files or modules."""
    owners: dict[str, str] = {}
    for name in dict.fromkeys(names):
        with loading(), blaming(f"Loading {name}"):
            module = _import_file(name) if _is_file(name) else _import_module(name)
        for kind in _searches_in(module, name):
            if owners.setdefault(kind.family, name) != name:
                raise InputError(f"Both {owners[kind.family]} and {name} define {kind.family}.")
            plugin_names[kind] = name
            add_search(kind)


@cache
def load_installed() -> None:
    """Add the searches of installed packages, but replace none. A broken one is only reported."""
    from importlib.metadata import entry_points

    earlier = dict(ADDED)
    for point in entry_points(group=ENTRY_POINTS):
        try:
            with loading(), blaming(f"Loading {point.value}"):
                point.load()
            for kind in _searches_in(sys.modules[point.module], point.value):
                plugin_names.setdefault(kind, "")
        except ParityforgeError as error:
            log = logging.getLogger("parityforge")
            log.warning(f"The installed search {point.name} is left out. {error}")
    ADDED.update(earlier)


def _is_file(name: str) -> bool:
    is_module_name = all(part.isidentifier() for part in name.split("."))
    return name.endswith(".py") or not is_module_name or Path(name).is_file()


def _import_file(name: str) -> ModuleType:
    """Its neighbours can be imported, as they can by a script."""
    path = Path(name).resolve()
    try:
        text = decode_source(path.read_bytes())
    except OSError as error:
        raise InputError(f"The plug-in {name} cannot be read: {reason(error)}.") from error
    except (SyntaxError, UnicodeError) as error:
        raise InputError(f"The plug-in {name} is not a Python source file.") from error
    _search_also(path.parent)
    module = re.sub(r"\W", "_", path.stem)
    while _names_another(module, path):
        module += "_"
    return import_text(module, Module(str(path), text))


def _names_another(module: str, path: Path) -> bool:
    if module in sys.modules:
        return getattr(sys.modules[module], "__file__", None) != str(path)
    found = find_spec(module)
    return found is not None and found.origin != str(path)


def _import_module(name: str) -> ModuleType:
    _search_also(Path.cwd())
    try:
        return import_module(name)
    except ModuleNotFoundError as error:
        if f"{name}.".startswith(f"{error.name}."):
            raise InputError(f"The plug-in {name} is neither a file nor a module.") from error
        raise


def _search_also(folder: Path) -> None:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))


def _searches_in(module: ModuleType, name: str) -> list[type[CandidateSpec]]:
    classes = [
        value
        for value in vars(module).values()
        if inspect.isclass(value)
        and issubclass(value, CandidateSpec)
        and value is not CandidateSpec
    ]
    searches = {kind: None for kind in classes if not inspect.isabstract(kind)}
    if not searches and classes:
        missing = ", ".join(f"{method}()" for method in sorted(classes[-1].__abstractmethods__))
        raise InputError(f"In the plug-in {name}, {classes[-1].__name__} lacks {missing}.")
    if not searches:
        raise InputError(f"The plug-in {name} has no subclass of CandidateSpec.")
    families = [kind.family for kind in searches]
    for family in families:
        if families.count(family) > 1:
            raise InputError(f"The plug-in {name} defines {family} twice.")
    return list(searches)
