"""``parityforge construct``: a subcommand for each construction of each family."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from typer._click import Command

from parityforge.base.command_line import command_line
from parityforge.base.settings import function_settings
from parityforge.cli.code_report import entry_text, refusing
from parityforge.cli.from_settings import generated_command
from parityforge.cli.groups import LazyGroup
from parityforge.cli.options import (
    CHECK_TIME,
    CatalogOption,
    CheckTimeOption,
    JsonOption,
    NameOption,
    NoteOption,
)
from parityforge.cli.output import emit
from parityforge.constructions.registry import FAMILIES, family

if TYPE_CHECKING:
    from parityforge.constructions.code import Code


def _constructions() -> Iterator[tuple[str, Callable[..., "Code"]]]:
    """Family by family, so that finding an early one loads no later one."""
    for name in FAMILIES:
        yield from family(name).constructions().items()


def _subcommand(title: str) -> Command:
    build = next(build for name, build in _constructions() if name == title)
    body = partial(_construct, title, build)
    return generated_command(title, build.__doc__, function_settings(build), body)


def _construct(
    title: str,
    build: Callable[..., "Code"],
    values: dict[str, Any],
    time_limit: CheckTimeOption = CHECK_TIME,
    name: NameOption = "",
    remark: NoteOption = "",
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    from parityforge.db.catalog import Catalog, store_checked
    from parityforge.db.entries import Checked

    with Catalog(catalog) as opened, refusing(as_json):
        others = {
            setting.name: opened.get(values[setting.name]).code
            for setting in function_settings(build)
            if setting.names_code and setting.name in values
        }
        code = build(**values | others)
        parameters = code.check(time_limit).require()
        arguments = values | {key: other.id for key, other in others.items()}
        origin = {"how": "construction", "command": command_line(f"construct {title}", arguments)}
        [entry] = store_checked(opened, [Checked(code, parameters, origin, name, remark)])
    emit(entry.to_json(), "" if as_json else entry_text(entry), as_json)


command = LazyGroup(
    "construct",
    "Build a published construction, check it and catalog it.",
    lambda: (name for name, _ in _constructions()),
    _subcommand,
)
