"""Spelling arguments as the command that a user would type."""

import shlex
from collections.abc import Mapping

from parityforge.base.content import Json, JsonObject


def option_name(key: str) -> str:
    """The option that stands for a keyword argument."""
    return "--" + key.rstrip("_").replace("_", "-")


def command_line(subcommand: str, arguments: Mapping[str, Json], plugin: Json = None) -> str:
    """The command that passes these arguments. ``plugin`` is a run's record of one, if it has any.

    >>> command_line("search cyclic", {"length": 24, "all": True, "time_limit": 60.0})
    'parityforge search cyclic --length 24 --all --time-limit 60'
    """
    name = plugin.get("name") if isinstance(plugin, dict) else None
    words = ["parityforge", *(["--plugin", str(name)] if name else []), *subcommand.split()]
    for key, value in arguments.items():
        if isinstance(value, bool):
            words.append(option_name(key if value else f"no_{key}"))
        elif isinstance(value, list | tuple):
            words += [option_name(key), ",".join(map(str, value))]
        elif value is not None:
            text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
            words += [option_name(key), text]
    return shlex.join(words)


def search_origin(family: str, spec: JsonObject, plugin: JsonObject | None = None) -> JsonObject:
    """The origin that is kept with each code that a search finds."""
    command = command_line(f"search {family}", spec, plugin)
    origin = {"how": "search", "command": command, "spec": spec, "seed": spec.get("seed", 0)}
    return origin | plugin_record(plugin)


def plugin_record(plugin: JsonObject | None) -> JsonObject:
    """What a code's origin and a run's details say of the plug-in that they come from, if any."""
    return {"plugin": plugin} if plugin else {}
