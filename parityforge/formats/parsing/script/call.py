"""A call in a script, with its arguments worked out."""

import re
from typing import NamedTuple

from parityforge.formats.parsing.script.context import Context
from parityforge.formats.parsing.script.tokens import NotUnderstoodError
from parityforge.formats.parsing.script.values import (
    Space,
    Value,
    is_matrix,
)

POLYNOMIAL_KEYS = ("modulus", "irreducible_poly")
TEXT_KEYS = (*POLYNOMIAL_KEYS, "dtype")
"""Keywords whose values are kept as they are written."""
IDLE_KEYS = ("device", "name", "names", "repr", "display", "sparse", "copy", "impl", "compile")
"""Keywords that change no entry."""


class Call(NamedTuple):
    """A function takes from ``keywords`` those that it understands."""

    name: str
    arguments: list[Value]
    keywords: dict[str, Value]
    context: Context
    module: str = ""
    """The name before the dot, as in ``np.reshape``."""
    is_method: bool = False
    """Whether the first argument stood before the dot, as in ``A.reshape``."""

    @property
    def key(self) -> str:
        """The name, spelled as the table of functions has it."""
        return self.name.lower().replace("_", "")

    @property
    def is_numpy(self) -> bool:
        """Whether the function is NumPy's, or that of a library which follows it."""
        return self.module in ("np", "numpy", "jnp", "torch", "tf")

    def parts(self) -> tuple[Space | None, list[int], list[Value]]:
        """The field, the numbers and the matrices among the arguments."""
        spaces = [value for value in self.arguments if isinstance(value, Space)]
        if len(spaces) > 1:
            raise NotUnderstoodError(self.name)
        for text in (value for value in self.arguments if isinstance(value, str)):
            if not re.fullmatch(r"""["'].*|ZZ|u?int\d*|bool_?|float\d*""", text):
                raise NotUnderstoodError(text)
        numbers = [value for value in self.arguments if isinstance(value, int)]
        return next(iter(spaces), None), numbers, list(filter(is_matrix, self.arguments))
