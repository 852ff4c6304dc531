"""public_api.txt is what programs may rely on. A line may gain optional arguments, and never go.

To write it again: python -m tests.test_public_api
"""

import inspect
import re
from pathlib import Path

import parityforge

RECORD = Path(__file__).with_name("public_api.txt")
HOOKS = {"matrix_figures", "plan", "fields", "model_config"}


def call_of(name, function):
    signature = inspect.signature(function)
    bare = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if parameter.name != "self"
    ]
    return f"{name}{inspect.Signature(bare)}"


def members_of(kind):
    ours = (base for base in kind.__mro__ if base.__module__.startswith("parityforge"))
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names - HOOKS if not name.startswith("_"))


def lines():
    for name in sorted(parityforge.__all__):
        value = getattr(parityforge, name)
        if not inspect.isclass(value):
            yield call_of(name, value)
            continue
        if issubclass(value, parityforge.Spec):
            defaults = {key: field.default for key, field in value.fields().items()}
            keys = (f"{key}={default!r}" for key, default in defaults.items())
            yield f"{name}(*, {', '.join(keys).replace('=PydanticUndefined', '')})"
        elif inspect.isfunction(value.__init__):
            yield call_of(name, value.__init__)
        for member in members_of(value):
            function = getattr(value, member, None)
            is_method = inspect.isfunction(function) or inspect.ismethod(function)
            yield call_of(f"{name}.{member}", function) if is_method else f"{name}.{member}"


def test_the_api_is_the_recorded_one():
    assert list(lines()) == RECORD.read_text().splitlines()


def test_every_public_name_is_documented():
    page = (Path(__file__).parents[1] / "docs" / "python.md").read_text()
    assert set(parityforge.__all__) <= set(re.findall(r"`(\w+)`", page))
    assert all(getattr(parityforge, name).__doc__ for name in parityforge.__all__)


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in lines()))
