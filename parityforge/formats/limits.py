"""How large a matrix in a file may be. Readers ask before they allocate."""

from parityforge.base.errors import InputError

MAX_SIDE = 2**20
"""Rows, or columns."""

MAX_ENTRIES = 2**26
"""Rows times columns, zeros included."""

MAX_COMPUTED_BYTES = 2**28
"""All the matrices that a script works out, whether it keeps them or not."""


class Budget:
    """What a script may still work out. Nothing is given back, so it bounds time as well."""

    def __init__(self) -> None:
        self._left = MAX_COMPUTED_BYTES

    def spend(self, size: int) -> None:
        """Count so many bytes, before they are allocated."""
        self._left -= size
        if self._left < 0:
            raise InputError(
                f"The statements up to there work out more than the limit of "
                f"{MAX_COMPUTED_BYTES >> 20} MiB of matrices in all."
            )


def require_size(height: int, width: int) -> None:
    """Refuse a matrix that is past the limits."""
    if min(height, width) < 0:
        raise InputError(f"A matrix cannot have {height} rows and {width} columns.")
    if max(height, width) > MAX_SIDE or height * width > MAX_ENTRIES:
        raise InputError(
            f"A matrix of {height:,} rows and {width:,} columns is past the limit of "
            f"{MAX_SIDE:,} a side and {MAX_ENTRIES:,} entries."
        )
