"""Reporting an error in the user's code, with their part of its traceback."""

import os
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from parityforge.base.errors import InputError
from parityforge.search.candidates.modules import is_standard
from parityforge.search.plan import PluginError

_NOT_THEIRS = (f"{Path(__file__).parents[2]}{os.sep}", "<frozen importlib")


def blame(what: str, error: BaseException, advice: str = "") -> PluginError:
    """The error for ``what``, such as "Candidate 7", having raised."""
    shown = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in shown.stack if not frame.filename.startswith(_NOT_THEIRS)]
    while frames and is_standard(frames[0].filename):  # Our calls, on the way to theirs.
        del frames[0]
    shown.stack = traceback.StackSummary.from_list(frames)
    sentence = f"{what} raised {type(error).__name__}{advice}."
    return PluginError(f"{sentence}\n{''.join(shown.format()).rstrip()}")


@contextmanager
def blaming(what: str) -> Iterator[None]:
    """Around the user's code. An `InputError` is their way to refuse, so it needs no traceback."""
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise blame(what, error) from error
