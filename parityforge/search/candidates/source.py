"""A user's class with all the code that it needs, in a form that travels to another process.

A class in a module travels as the text of the user's modules. One from a notebook or a script
cannot, since running that text would start the search again, so it is pickled by value.
"""

import io
import linecache
import marshal
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, lru_cache
from types import CodeType
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary

from parityforge.base.content import content_hash
from parityforge.base.errors import InputError
from parityforge.base.loading import load
from parityforge.search.candidates.blame import blaming
from parityforge.search.candidates.fingerprint import Fingerprint, is_importable
from parityforge.search.candidates.modules import Module, own_modules, show_in_tracebacks, supply


class Source(NamedTuple):
    """What `unpack` needs to make the class again."""

    hash: str
    name: str
    """What ``--plugin`` takes to load it. Empty if it needs none, or if none would do."""
    modules: dict[str, Module]
    location: str | bytes
    """``module:class``, or the class pickled."""
    texts: dict[str, str]
    """For tracebacks: the notebook's cells or the script, by filename."""


plugin_names: WeakKeyDictionary[type, str] = WeakKeyDictionary()
"""For a class that was loaded as a plug-in, its `Source.name`."""

is_loading = ContextVar("is_loading", default=False)

_classes: WeakValueDictionary[str, type] = WeakValueDictionary()
"""By hash, those that this process has. It needs no copy of them."""
_arrived: WeakKeyDictionary[type, Source] = WeakKeyDictionary()


def source_of(kind: type) -> Source:
    """The class as it is now. The hash depends on no path."""
    if kind in _arrived:
        return _arrived[kind]
    modules = own_modules([kind.__module__], kind.__module__) if is_importable(kind) else {}
    if kind.__module__ in modules:
        digest, name = kind.__qualname__, modules[kind.__module__].filename
        location: str | bytes = f"{kind.__module__}:{kind.__qualname__}"
        texts = {}
    else:
        fingerprint, location = _by_value(kind)
        digest, name = fingerprint.digest, ""
        modules = own_modules(fingerprint.modules, kind.__module__)
        texts = {file: "".join(linecache.getlines(file)) for file in fingerprint.filenames}
    digest = content_hash([digest, sorted(m.text for m in modules.values() if m.filename)])
    _classes[digest] = kind
    return Source(digest, plugin_names.get(kind, name), modules, location, texts)


def unpack(parcel: bytes) -> type:
    """The class of a pickled `Source`. This runs its code, so it must come from a coordinator."""
    source: Source = pickle.loads(parcel)
    if (kind := _classes.get(source.hash)) is None:
        supply(source.modules)
        for filename, text in source.texts.items():
            show_in_tracebacks(filename, text)
        with loading(), blaming("Loading the plug-in on a worker"):
            place = source.location
            kind = load(place) if isinstance(place, str) else pickle.loads(place)
        _classes[source.hash], _arrived[kind] = kind, source
    return kind


@contextmanager
def loading() -> Iterator[None]:
    """While a user's file is run for the classes in it."""
    token = is_loading.set(True)
    try:
        yield
    finally:
        is_loading.reset(token)


def _by_value(kind: type) -> tuple[Fingerprint, bytes]:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        """Adds the two caches of functools, which cloudpickle does not take by value.

        It also keeps the filenames of code, which tracebacks need.
        """

        def reducer_override(self, value: Any) -> Any:
            if isinstance(value, CodeType):
                return marshal.loads, (marshal.dumps(value),)
            if isinstance(value, cached_property):
                return cached_property, (value.func,), {"attrname": value.attrname}
            if type(value) is type(lru_cache(len)) and not is_importable(value):
                return _cached, (value.__wrapped__, value.cache_parameters())
            return super().reducer_override(value)

    try:
        Pickler(stream := io.BytesIO()).dump(kind)
        return Fingerprint(kind), stream.getvalue()
    except Exception as error:
        raise InputError(
            f"{kind.__name__} uses something that cannot be sent to a worker ({error}): "
            "make that inside a method, or move the class to a module."
        ) from error


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)
