"""Which cells of an imported code hold its data."""

from collections.abc import Iterator

import numpy as np

from parityforge.base.errors import InputError
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import cells_text, non_unit_cells
from parityforge.formats.document import Document


def with_the_files_cells(code: LinearCode, document: Document) -> LinearCode:
    """The code of a given H, with its data outside the unit columns if each row has one.

    Our own exports keep the cells that they were written with, and so their id.
    """
    if document.id or (document.is_alist and _has_our_cyclic_check(code)):
        return code
    cells = document.data_cells or non_unit_cells(code.matrix("H"))
    return code.with_data_cells(cells)


def _has_our_cyclic_check(code: LinearCode) -> bool:
    """An alist has no header to say that it is ours, and this H may have unit columns by chance."""
    if code.polynomial is None:
        return False
    ours = LinearCode.from_polynomial(code.polynomial, code.length, code.field)
    return np.array_equal(ours.matrix("H"), code.matrix("H"))


def with_the_users_cells(code: Code, cells: list[int]) -> LinearCode:
    """The code with the cells of ``--data-cells``."""
    if not isinstance(code, LinearCode) or code.family != "linear":
        raise InputError(f"--data-cells is for linear codes, and its family is {code.family}.")
    return code.with_data_cells(cells)


def remarks_on_generator(code: LinearCode, generator: np.ndarray) -> Iterator[str]:
    """A generator such as [P I] shows data cells, but a G is always given the first ones."""
    is_one = (generator == 1) & (np.count_nonzero(generator, axis=0) == 1)
    if not is_one.any(axis=1).all() or is_one[:, code.information_set].any(axis=1).all():
        return
    cells = code.length - 1 - is_one[:, ::-1].argmax(axis=1)
    yield (
        f"G has an identity in cells {cells_text(cells)}, but the data are put in cells "
        f"{cells_text(code.information_set)}: --data-cells says where they belong."
    )
