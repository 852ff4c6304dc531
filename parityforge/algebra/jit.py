"""The decorators that compile hot loops with numba.

numba takes as long to load as a small command takes to run, so nothing here imports it before a
kernel is called. A `lazy_kernel` waits longer: it runs as the Python that it is while that is
quicker. So a small code is checked without numba, and without compiling.

A cached kernel must not be recursive: numba crashes on loading one. Use an explicit stack.
"""

import hashlib
import re
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache, cached_property, update_wrapper
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from parityforge.base.compiling import compiling, interruptibly

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from (parityforge[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_interpreting = ContextVar("interpreting", default=False)
_lines_left = 2_000_000.0
"""What this process may still run as Python: somewhat less than numba takes to load."""


def kernel(function: _Function) -> _Function:
    """Compile a function on first use and cache it on disk. It runs without the GIL."""
    return cast(_Function, _Deferred(function, _cached(function)))


def lazy_kernel(lines: Callable[..., float]) -> Callable[[_Function], _Function]:
    """A `kernel` that is not compiled for small work.

    ``lines`` takes the same arguments, and estimates the lines that the call would run, each of
    about 0.1 microseconds.

    NumPy's scalars keep their width where numba's widen to 64 bits. So the function, with all that
    it calls, must not depend on that, and needs a test that runs it both ways.
    """

    def decorate(function: _Function) -> _Function:
        return cast(_Function, _Deferred(function, _cached(function), lines))

    return decorate


def inline(function: _Function) -> _Function:
    """A named helper of a kernel, compiled into each caller at no cost per call."""
    return cast(_Function, _Deferred(function, lambda: _dispatcher(function, inline="always")))


def intrinsic(typed: Callable[..., Any], meaning: Callable[..., Any] | None = None) -> Any:
    """A function that emits LLVM, as numba's of this name; ``meaning`` does the same in Python."""
    return _Intrinsic(meaning or typed, lambda: _extending.intrinsic(typed))


class _LateModule:
    """A module that is imported when one of its names is first used."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(import_module(self._name), name)


_numba: Any = _LateModule("numba")
_extending: Any = _LateModule("numba.extending")
cgutils: Any = _LateModule("numba.core.cgutils")
ir: Any = _LateModule("llvmlite.ir")
types: Any = _LateModule("numba.core.types")


class _Deferred:
    """Stands for numba's form of a function, also to numba, and makes it on first need."""

    def __init__(
        self,
        function: Callable[..., Any],
        make: Callable[[], Any],
        lines: Callable[..., float] | None = None,
    ) -> None:
        self._function, self._make, self._lines = function, make, lines
        update_wrapper(self, function)

    @cached_property
    def _compiled(self) -> Any:
        global _lines_left
        _lines_left = 0
        with compiling:
            return self._make()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name in ("_make", "_compiled"):
            raise AttributeError(name)
        return getattr(self._compiled, name)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        global _lines_left
        if _interpreting.get():
            return self._function(*arguments, **named)
        if not _lines_left or not self._lines:
            return self._compiled(*arguments, **named)
        if (lines := self._lines(*arguments, **named)) >= _lines_left:
            return self._compiled(*arguments, **named)
        _lines_left -= lines
        token = _interpreting.set(True)
        try:
            with np.errstate(over="ignore"):  # Integers wrap round, as they do when compiled.
                return self._function(*arguments, **named)
        finally:
            _interpreting.reset(token)


class _Intrinsic(_Deferred):
    @property
    def _numba_type_(self) -> Any:
        compiled, context = self._compiled, _numba.core.registry.cpu_target.typing_context
        context.refresh()
        return context.resolve_value_type(compiled)


def _dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    """numba's form of a function, whose compiling can be interrupted and is not timed."""
    dispatcher = _numba.njit(function, error_model="numpy", **options)
    if dispatcher is function:  # NUMBA_DISABLE_JIT is set.
        return function
    compile, lock = dispatcher.compile, _numba.core.compiler_lock.global_compiler_lock

    def compile_apart(signature: Any) -> Any:
        if lock.is_locked():  # By this thread, for a caller: another thread would wait for ever.
            return compile(signature)
        return interruptibly(lambda: compile(signature))

    dispatcher.compile = compile_apart
    return dispatcher


def _cached(function: Callable[..., Any]) -> Callable[[], Any]:
    sources = sources_hash(function.__module__)  # Now, while the files are those imported.

    def make() -> Any:
        from parityforge.algebra.kernel_cache import KernelCache

        dispatcher = _dispatcher(function, nogil=True)
        dispatcher._cache = KernelCache(function, sources)
        return dispatcher

    return make


@cache
def sources_hash(module: str, root: Path = _ROOT) -> str:
    """A hash of a module's source and of all the parityforge sources that it depends on."""
    sources: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in sources:
            sources[name] = _source(name, root)
            for origin, names in _IMPORT.findall(sources[name]):
                waiting += [origin, *(f"{origin}.{item}" for item in re.findall(r"\w+", names))]
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()[:16]


@cache
def _source(module: str, root: Path) -> str:
    """The text of a module, or nothing if the name is not a module's."""
    base = root.joinpath(*module.split("."))
    for path in (base.with_suffix(".py"), base / "__init__.py"):
        if path.is_file():
            return path.read_text(encoding="utf-8")
    return ""
