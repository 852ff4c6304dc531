"""The ``parityforge`` command: finding the subcommand, and turning its end into an exit status."""

import gc
import logging
import os
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

from parityforge.base.errors import InputError, ParityforgeError
from parityforge.base.files import reason
from parityforge.base.process import interrupt_on_signals, leave
from parityforge.base.version import VERSION
from parityforge.base.watching import watched_by
from parityforge.cli.groups import LazyGroup, command_in, command_of
from parityforge.cli.output import note
from parityforge.cli.progress import meter

INTERRUPTED = 130
_BROKEN_PIPE = 141
_PLUGIN = "--plugin"

SUBCOMMANDS = (
    *("search", "campaign", "runs", "resume", "cancel", "certify"),
    *("construct", "verify", "import", "list", "show", "export"),
    *("encode", "decode", "scrub", "repair", "list-decode", "analyze", "serve"),
)
_MODULES = {"import": "import_", "list": "list_", "list-decode": "list_decode"}


def main() -> NoReturn:
    """Run the command line, and end the process."""
    # Nothing here needs BLAS, whose idle threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    interrupt_on_signals()
    # Imports make many objects that all live on, and collecting among them only costs time.
    gc.set_threshold(20_000)
    status = run(sys.argv[1:])
    gc.freeze()
    leave(status)


def run(arguments: Sequence[str]) -> int:
    """Do what the arguments say, and return the exit status."""
    _show_notices()
    try:
        with watched_by(meter):
            status = _dispatch(list(arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except ParityforgeError as error:
        note(str(error))
        return error.exit_status
    except OSError as error:
        where = f" on {error.filename}" if error.filename else ""
        note(f"The system refused an operation{where}: {reason(error)}.")
        return 1
    except MemoryError:
        note("There is not enough memory for this.")
        return 1
    return status


def _dispatch(arguments: list[str]) -> int:
    if arguments[:1] == ["--version"]:
        print(f"parityforge {VERSION}")
        return 0
    plugins, arguments = _take_plugins(arguments)
    if plugins:
        from parityforge.search.plugins import load_plugins

        load_plugins(plugins)
    root = LazyGroup(
        "parityforge",
        "Find, check and catalog error-correcting codes for memories and disk arrays.",
        lambda: SUBCOMMANDS,
        lambda name: command_in(f"parityforge.cli.{_MODULES.get(name, name)}", name),
    )
    root.params += command_of(_root_options, "parityforge").params
    try:
        with root.make_context("parityforge", arguments) as context:
            root.invoke(context)
    except typer.Exit as end:
        return end.exit_code
    except typer.TyperException as error:
        note(getattr(error, "format_message", error.__str__)())
        return error.exit_code
    return 0


def _root_options(
    plugin: Annotated[
        str | None,
        typer.Option(metavar="FILE_OR_MODULE", help="Load your own search. It may be repeated."),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", help="Print the version, and exit.")
    ] = False,
) -> None:
    """For the help only: `_dispatch` reads these options."""


def _take_plugins(arguments: list[str]) -> tuple[list[str], list[str]]:
    """The plug-ins, which may be named anywhere in a command, and its other arguments.

    >>> _take_plugins(["--plugin", "a.py", "resume", "1", "--plugin=b", "--", "--plugin"])
    (['a.py', 'b'], ['resume', '1', '--', '--plugin'])
    """
    plugins, others, words = [], [], iter(arguments)
    for word in words:
        option, equals, name = word.partition("=")
        if option == _PLUGIN:
            plugins.append(name if equals else next(words, ""))
        else:
            others += [word, *words] if word == "--" else [word]
    if "" in plugins:
        raise InputError(f"{_PLUGIN} needs a file or a module.")
    return plugins, others


class _Notices(logging.Handler):
    """Writes to whatever standard error is now, which a progress bar replaces while it shows."""

    def emit(self, record: logging.LogRecord) -> None:
        note(self.format(record))


def _show_notices() -> None:
    log = logging.getLogger("parityforge")
    log.setLevel(logging.DEBUG if os.environ.get("PARITYFORGE_DEBUG") else logging.INFO)
    log.handlers = [_Notices()]
    log.propagate = False
