"""The user's own modules as text: finding them here, and importing them where they are no files."""

import ast
import linecache
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import decode_source, find_spec, resolve_name
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

_INSTALLED = {"site-packages", "dist-packages"}
_KEPT_TEXT = "_parityforge_text"


class Module(NamedTuple):
    """One source file. A package without an ``__init__.py`` has no filename and no text."""

    filename: str
    text: str
    is_package: bool = False


def own_modules(names: Iterable[str], home: str) -> dict[str, Module]:
    """Those of these modules that are the user's, with all of theirs that they import.

    A module is the user's unless it is installed. The package of the module ``home`` always is.
    """
    found: dict[str, Module] = {}
    waiting, seen = list(names), set()
    while waiting:
        name = waiting.pop()
        if name not in seen and (module := _own_module(name, home.partition(".")[0])):
            found[name] = module
            package = name if module.is_package else name.rpartition(".")[0]
            waiting += [name.rpartition(".")[0], *_imports(module.text, package)]
        seen.add(name)
    return found


def _own_module(name: str, home: str) -> Module | None:
    top, parent = name.partition(".")[0], name.rpartition(".")[0]
    if top in ("", "__main__", "parityforge"):
        return None
    # Looking inside a module imports it, so only the user's own packages are looked into.
    if parent and not ((outer := _own_module(parent, home)) and outer.is_package):
        return None
    try:
        spec = find_spec(name)
    except (ImportError, AttributeError, ValueError):
        return None
    if spec is None:
        return None
    folders = spec.submodule_search_locations
    if top != home and all(map(_is_installed, [spec.origin] if spec.origin else folders or ())):
        return None
    if spec.origin is None:
        return Module("", "", is_package=True)
    if not hasattr(spec, _KEPT_TEXT):
        if not spec.origin.endswith(".py") or not Path(spec.origin).is_file():
            return None
        # It is read once for each import, so that it stays the text of the code in memory.
        setattr(spec, _KEPT_TEXT, decode_source(Path(spec.origin).read_bytes()))
    return Module(spec.origin, getattr(spec, _KEPT_TEXT), folders is not None)


def _is_installed(filename: str) -> bool:
    return bool(_INSTALLED & {*Path(filename).parts}) or is_standard(filename)


def is_standard(filename: str) -> bool:
    """Whether a file is of Python's standard library."""
    path = Path(filename)
    return path.is_relative_to(sysconfig.get_path("stdlib")) and not _INSTALLED & {*path.parts}


@lru_cache(maxsize=256)
def _imports(text: str, package: str) -> tuple[str, ...]:
    """Every name that a source may import as a module, also inside its functions."""

    def names(node: ast.AST) -> Iterator[str]:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level <= package.count(".") + bool(package):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield from (origin, *(f"{origin}.{alias.name}" for alias in node.names))

    try:
        return tuple(name for node in ast.walk(ast.parse(text)) for name in names(node))
    except SyntaxError:  # Whoever imports it is told.
        return ()


class _Supplied(MetaPathFinder, Loader):
    """Imports modules from their text."""

    def __init__(self) -> None:
        self.modules: dict[str, Module] = {}

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if (module := self.modules.get(name)) is None:
            return None
        spec = ModuleSpec(name, self, origin=module.filename or None, is_package=module.is_package)
        spec.has_location = bool(module.filename)
        if module.is_package and module.filename:
            spec.submodule_search_locations = [str(Path(module.filename).parent)]
        setattr(spec, _KEPT_TEXT, module.text)
        return spec

    def exec_module(self, module: ModuleType) -> None:
        filename, text, _ = self.modules[module.__name__]
        show_in_tracebacks(filename, text)
        exec(compile(text, filename, "exec", dont_inherit=True), vars(module))


_supplied = _Supplied()


def supply(modules: Mapping[str, Module]) -> None:
    """From now on import these texts, in place of any file or earlier import of their names."""
    if _supplied not in sys.meta_path:
        sys.meta_path.insert(0, _supplied)
    for name, module in modules.items():
        if module.filename or _is_missing(name):
            _supplied.modules[name] = module
            sys.modules.pop(name, None)


def import_text(name: str, module: Module) -> ModuleType:
    """Import a module afresh from this text, which no stale bytecode can replace."""
    supply({name: module})
    try:
        return import_module(name)
    finally:
        del _supplied.modules[name]


def _is_missing(name: str) -> bool:
    return "." in name or (name not in sys.modules and find_spec(name) is None)


def show_in_tracebacks(filename: str, text: str) -> None:
    """Have tracebacks quote this text, whatever the disk holds under that name."""
    linecache.cache[filename] = len(text), None, text.splitlines(keepends=True), filename
