"""A hash of a class that no module holds, as in a notebook or a script, and of all that it uses.

A pickle would not do: its bytes differ from one process to the next. Neither would the script's
text: the line that starts a search must be free to become the line that resumes it.
"""

import copyreg
import dis
import hashlib
import sys
from collections.abc import Iterator
from functools import cached_property
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

_PLAIN = (type(None), bool, int, float, complex, str, bytes, type(...), type(NotImplemented))
_BOOKKEEPING = (
    *("__pydantic", "_abc_", "__abstractmethods__", "__annotat", "__class_vars__", "__dataclass"),
    *("__dict__", "__doc__", "__firstlineno__", "__module__", "__orig_bases__", "__signature__"),
    *("__slotnames__", "__weakref__"),
)
"""How the names begin of what Python and pydantic keep in a class."""


def is_importable(thing: Any) -> bool:
    """Whether another process gets this function or class by importing its module."""
    found: Any = sys.modules.get(thing.__module__)
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is thing and thing.__module__ != "__main__"


class Fingerprint:
    """``digest`` leaves out the ``modules`` that are used, and the ``filenames`` of the code."""

    def __init__(self, root: type) -> None:
        self.modules: set[str] = set()
        self.filenames: set[str] = set()
        self._path: list[int] = []
        self._done: dict[int, tuple[object, str]] = {}
        self.digest = self._of(root)

    def _of(self, value: Any) -> str:
        if type(value) in _PLAIN:
            return hex(value) if type(value) is int else repr(value)
        if id(value) in self._path:
            return f"up {self._path[::-1].index(id(value))}"
        if id(value) in self._done:
            return self._done[id(value)][1]
        self._path.append(id(value))
        digest = hashlib.sha256(repr([*self._parts(value)]).encode()).hexdigest()
        self._path.pop()
        self._done[id(value)] = value, digest  # Holding it keeps its id from being used again.
        return digest

    def _parts(self, value: Any) -> Iterator[str]:
        yield type(value).__name__
        if type(value) in (set, frozenset):
            yield from sorted(map(self._of, value))
        else:
            yield from map(self._of, self._contents(value))

    def _contents(self, value: Any) -> Any:
        """What makes a value what it is."""
        if type(value) in (tuple, list):
            return value
        if type(value) in (dict, MappingProxyType):
            return [part for item in value.items() for part in item]
        if isinstance(value, ModuleType):
            self.modules.add(value.__name__)
            return [value.__name__]
        if isinstance(value, CodeType):
            return self._of_code(value)
        is_named = callable(value) and hasattr(value, "__qualname__")
        if is_named and hasattr(value, "__module__") and is_importable(value):
            self.modules.add(value.__module__)
            return [value.__module__, value.__qualname__]
        if isinstance(value, FunctionType):
            return _of_function(value)
        if isinstance(value, type) and type(value) not in copyreg.dispatch_table:
            return _of_class(value)
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, cached_property):
            return [value.func]
        if hasattr(type(value), "__get__") and hasattr(value, "__wrapped__"):
            return [value.__wrapped__]  # A static, class, cached or compiled function.
        if hasattr(value, "__objclass__") and hasattr(type(value), "__get__"):
            return [value.__name__]  # A slot.
        if (content := _without_caches(value)) is not None:
            return content
        reduce = copyreg.dispatch_table.get(type(value))
        reduced = reduce(value) if reduce else value.__reduce_ex__(4)
        if isinstance(reduced, str):
            return [reduced]
        return [[*part] if isinstance(part, Iterator) else part for part in reduced]

    def _of_code(self, code: CodeType) -> Any:
        self.filenames.add(code.co_filename)
        for step in dis.get_instructions(code):
            if step.opname == "IMPORT_NAME":
                self.modules |= {step.argval, *(f"{step.argval}.{n}" for n in code.co_names)}
        arguments = code.co_argcount, code.co_kwonlyargcount, code.co_varnames
        return [code.co_code, code.co_consts, code.co_names, code.co_exceptiontable, arguments]


def _without_caches(value: Any) -> Any:
    """What fixes one of our codes or fields, whose attributes grow as they are used."""
    from parityforge.algebra.field import Field
    from parityforge.constructions.code import Code

    if isinstance(value, Code):
        return [value.family, value.field.order, value.definition()]
    return [value.order] if isinstance(value, Field) else None


def _of_function(function: FunctionType) -> Any:
    names = sorted({*_global_names(function.__code__)} & function.__globals__.keys())
    used = {name: function.__globals__[name] for name in names}
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, enclosed, used]


def _global_names(code: CodeType) -> Iterator[str]:
    for step in dis.get_instructions(code):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield step.argval
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _global_names(inner)


def _of_class(kind: type) -> Any:
    if kind.__module__ == "builtins":
        return [kind.__name__]
    own = sorted(item for item in vars(kind).items() if not item[0].startswith(_BOOKKEEPING))
    fields = getattr(kind, "model_fields", {})
    defaults = {name: (field.default, field.default_factory) for name, field in fields.items()}
    return [kind.__name__, kind.__bases__, own, defaults]
