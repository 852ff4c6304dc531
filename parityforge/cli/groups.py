"""Commands that are loaded only when they are named, so that each starts quickly."""

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import partial
from importlib import import_module
from typing import Any, cast

from typer._click import Command, Context
from typer.core import TyperArgument, TyperCommand, TyperGroup
from typer.main import get_command_from_info
from typer.models import CommandInfo

from parityforge.base.errors import InputError
from parityforge.base.files import STANDARD_INPUT, STANDARD_OUTPUT

_SETTINGS = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


class LazyGroup(TyperGroup):
    """``names`` yields the subcommands, and ``make`` builds the one that is asked for.

    ``find_more`` may add to the names. It is called only to list them, or for one that is missing.
    """

    def __init__(
        self,
        name: str,
        help: str,
        names: Callable[[], Iterable[str]],
        make: Callable[[str], Command],
        find_more: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(
            name=name,
            help=help,
            rich_markup_mode=None,
            no_args_is_help=True,
            context_settings=_SETTINGS,
        )
        self._names = names
        self._make = make
        self._find_more = find_more

    def list_commands(self, ctx: Context) -> list[str]:
        self._find_more()
        return list(self._names())

    def get_command(self, ctx: Context, cmd_name: str) -> Command:
        if cmd_name in self._names() or cmd_name in (names := self.list_commands(ctx)):
            return self._make(cmd_name)
        near = get_close_matches(cmd_name, names, n=1)
        hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(names)}."
        raise InputError(f"There is no `{ctx.command_path} {cmd_name}`: {hint}")


class _Command(TyperCommand):
    """Its help has whole sentences, and arguments as their ``metavar`` spells them."""

    def get_short_help_str(self, limit: int = 45) -> str:
        return " ".join((self.help or "").partition("\n\n")[0].split())

    def collect_usage_pieces(self, ctx: Context) -> list[str]:
        arguments = (each for each in self.params if isinstance(each, TyperArgument))
        return ["[OPTIONS]", *(argument.display_name_raw for argument in arguments)]


def command_of(function: Callable[..., Any], name: str) -> Command:
    """The command that calls a function with Typer's annotations."""
    info = CommandInfo(name, cls=_Command, callback=function, context_settings=_SETTINGS)
    command = get_command_from_info(info, pretty_exceptions_short=False, rich_markup_mode=None)
    for parameter in cast(list[Any], command.params):
        if parameter.type_descriptor.is_path or "FILE" in (parameter.metavar or ""):
            parameter.process_value = partial(_path, parameter.name, parameter.process_value)
    return command


def _path(name: str, convert: Callable[[Context, Any], Any], context: Context, typed: Any) -> Any:
    """In every command, ``-`` is standard input or output. A file of that name is ``./-``."""
    if typed == "-":
        if name == "catalog":
            raise InputError("The catalog must be a file, so it cannot be -.")
        typed = str(STANDARD_OUTPUT if name in ("output", "plot") else STANDARD_INPUT)
    return convert(context, typed)


def command_in(module: str, name: str) -> Command:
    """A module's ``command``, which is a function or a group."""
    command = import_module(module).command
    return command if isinstance(command, Command) else command_of(command, name)
