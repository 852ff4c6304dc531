"""The functions that build a matrix in MATLAB, NumPy, galois, GAP, Magma, Sage and R.

A method is a function whose first argument is its object. Any other name is not understood, and
neither is a call that means different things in two languages, unless the text shows which it is.
The tests compare the results with those of NumPy, galois, Octave and GAP.
"""

import re
from collections.abc import Callable

from parityforge.formats.parsing.script import fields, shapes
from parityforge.formats.parsing.script.call import Call
from parityforge.formats.parsing.script.context import Context
from parityforge.formats.parsing.script.tokens import NotUnderstoodError
from parityforge.formats.parsing.script.values import (
    Group,
    Named,
    Space,
    Value,
    Vector,
    Written,
    is_matrix,
)

_RANGES = {
    r"bool|logical|[?]": range(2),
    r"uint8|ubyte|u1": range(2**8),
    r"int8|byte|i1": range(-(2**7), 2**7),
    r"uint16|ushort|u2": range(2**16),
    r"int16|short|i2": range(-(2**15), 2**15),
    r"float16|half|f2": range(-(2**11), 2**11),
    r"uint|ulong|u[48]": range(2**31),
}
"""The entries that a narrow type keeps as they are. Each language treats others in its own way."""


def called(call: Call) -> Value:
    """The value of a call. A function returns None for arguments that it does not know."""
    function = next((f for names, f in _FUNCTIONS.items() if re.fullmatch(names, call.key)), None)
    if call.name == "c_":
        function = shapes.join
    types = [call.name, *call.arguments, call.keywords.pop("dtype", "")]
    value = function(call) if function and call.name not in call.context.unknown else None
    if value is None or call.keywords:
        raise NotUnderstoodError(call.name if value is None else next(iter(call.keywords)))
    if is_matrix(value) and not isinstance(value, Named):
        for name in types:
            if isinstance(name, str):
                _require_fit(value, name, call.context)
    return value


def _require_fit(value: Value, type_name: str, context: Context) -> None:
    """Refuse a conversion that would change an entry."""
    name = type_name.lower().strip("\"'<").rpartition(".")[2]
    if kept := next((kept for names, kept in _RANGES.items() if re.match(names, name)), None):
        entries = context.flat(value)
        if entries.size and not kept.start <= entries.min() <= entries.max() < kept.stop:
            raise NotUnderstoodError(type_name)
        context.has_unsigned |= name.startswith("u")


def _same(call: Call) -> Value | None:
    """A change of type or of storage."""
    space, numbers, matrices = call.parts()
    context = call.context
    if len(matrices) != 1 or numbers or space or isinstance(value := matrices[0], Named):
        return None
    if isinstance(call.keywords.get("order"), str):  # NumPy's order in memory.
        del call.keywords["order"]
    if call.key.startswith(("cs", "dataframe")) and (
        isinstance(value, Group) or context.is_vector(value)
    ):
        return None  # To SciPy a tuple is a size or indices. To pandas a list is a column.
    if "shape" in call.keywords:  # As NumPy prints a large array.
        shape = context.sizes([call.keywords.pop("shape")])
        if shape != list(context.table(value).values.shape):
            return None
    return value._replace(is_array=call.key != "tolist") if isinstance(value, Written) else value


def _matrix(call: Call) -> Value | None:
    space, sizes, matrices = call.parts()
    context = call.context
    if len(matrices) != 1 or len(sizes) > 2:
        return None
    [value] = matrices
    if space:
        context.notation.declare(space.order, space.polynomial, context.line)
    if sizes and (call.is_numpy or (call.key == "immutablematrix" and len(sizes) == 1)):
        return None  # GAP's one number is a field's order.
    is_bare = call.name == "matrix" and not (space or call.module or call.is_method)
    in_r = call.keywords.keys() & {"nrow", "ncol", "byrow"} or sizes or context.language == "r"
    if is_bare and in_r and is_matrix(call.arguments[0]):
        return _matrix_of_r(call, value, sizes)
    if len(sizes) == 1:  # Magma's one number is the width; Sage's is the height.
        sizes = [-1, *sizes] if context.language == "magma" else [*sizes, -1]
    sizes = sizes or context.sizes([call.keywords.pop(key, -1) for key in ("nrows", "ncols")])
    if len(sizes) != 2:
        return None
    if sizes != [-1, -1]:
        value = context.fitted(value, sizes[0], sizes[1])
    elif context.is_vector(value):
        if not (space or call.is_numpy):
            return None  # A row in Sage, but a column in R and SymPy.
        value = context.shaped(value, 1, -1)
    return context.over(space, value, reduce=True) if space else value


def _matrix_of_r(call: Call, value: Value, sizes: list[int]) -> Value | None:
    """R reads by columns, and fills by columns unless it is told ``byrow``."""
    context, unnamed = call.context, iter(sizes)
    given = [call.keywords.pop(key, 0) or next(unnamed, -1) for key in ("nrow", "ncol")]
    by_rows, shape = call.keywords.pop("byrow", "F"), context.sizes(given)
    if by_rows not in ("T", "TRUE", "F", "FALSE") or len(shape) != 2 or list(unnamed):
        return None
    entries = value if context.is_vector(value) else shapes.transposed(context, value)
    return context.shaped(entries, shape[0], shape[1], by_rows in ("T", "TRUE"))


def _vector(call: Call) -> Value | None:
    """Sage's and Magma's, whose one number is the length."""
    space, lengths, matrices = call.parts()
    if len(matrices) != 1 or len(lengths) > 1 or not call.context.is_vector(matrices[0]):
        return None
    row = call.context.shaped(matrices[0], 1, lengths[0] if lengths else -1)
    vector = Vector(row.values, row.lines)
    return call.context.over(space, vector, reduce=True) if space else vector


def _filled(call: Call) -> Value | None:
    space, _, _ = call.parts()
    sizes = call.context.sizes([v for v in call.arguments if not isinstance(v, Space | str)])
    is_identity = "eye" in call.key or call.key.startswith("ident")
    if len(sizes) not in (1, 2) or (len(sizes) == 1 and not is_identity):
        return None  # A square in MATLAB, but a row in NumPy.
    if len(sizes) == 2 and call.key in ("identity", "identitymat"):
        return None  # Their second argument is no size.
    entry = int(call.key.startswith("ones"))
    table = call.context.filled(sizes[0], sizes[-1], entry, diagonal=entry | is_identity)
    return call.context.over(space, table, reduce=False) if space else table


def _code(call: Call) -> Value | None:
    space, lengths, matrices = call.parts()
    context = call.context
    if len(lengths) == 1 and matrices and call.arguments[0] is space:
        # Magma's LinearCode<F, n | rows>.
        matrices = [context.fitted(matrix, -1, lengths[0]) for matrix in matrices]
    elif lengths or len(matrices) != 1:
        return None
    table = context.joined(matrices, 0)
    name = "H" if "check" in call.key else "G"
    return Named(name, context.over(space, table, reduce=True) if space else table)


def _list_of_r(call: Call) -> Value | None:
    is_flat = [type(value) for value in call.arguments] == [Written]
    return call.arguments[0] if is_flat and call.context.is_vector(call.arguments[0]) else None


_FUNCTIONS: dict[str, Callable[[Call], Value | None]] = {
    r"(as)?array|tensor|logical|double|sparse|full|u?int\d+|copy|astype|tolist|dataframe": _same,
    r"cs[rc](matrix|array)|matrixform|fieldarray": _same,
    r"(as|immutable)?matrix|mat": _matrix,
    r"vector": _vector,
    r"gf\d*|finitefield|galoisfield|ext|zmod|integers|integerring|integermodring": fields.field,
    r"[kr]?matrixspace": fields.matrix_space,
    r"one|gen|primitive(element|root)": fields.element,
    r"mod": fields.modulo,
    r"(sp)?eye|identity(mat|matrix)?|zeros|ones|zeromatrix|nullmat|onesmatrix": _filled,
    r"[hv]stack|horzcat|vertcat|concatenate|augment|stack|(horizontal|vertical)join": shapes.join,
    r"[cr]bind|columnstack": shapes.join,
    r"t|transpose|transposedmat": shapes.transpose,
    r"block": shapes.blocks,
    r"reshape": shapes.reshape,
    r"linearcode|generatormatcode|checkmatcode|fromparitycheckmatrix": _code,
    r"c": _list_of_r,
}
