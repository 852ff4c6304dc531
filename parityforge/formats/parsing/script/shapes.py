"""The functions of a script that join matrices, transpose them or give them another shape."""

from parityforge.formats.document import Table
from parityforge.formats.parsing.script.call import Call
from parityforge.formats.parsing.script.context import Context
from parityforge.formats.parsing.script.values import Group, Value, Vector, Written, is_matrix

_TAKE_NO_LIST = ("horzcat", "vertcat", "cbind", "rbind", "augment", "c")
"""To these, brackets around their arguments make one matrix of them."""


def join(call: Call) -> Value | None:
    """Matrices side by side, or one above another."""
    parts, key, context = call.arguments, call.key, call.context
    if key == "stack" and (call.module or len(parts) == 1):
        return _stack(call)
    axis: Value = int(key.startswith(("h", "augment", "cb", "col")) or key == "c")
    if key == "concatenate":
        axis = call.keywords.pop("axis", 0)
        if len(parts) == 2 and isinstance(parts[1], int):
            parts, axis = parts[:1], parts[1]
    if len(parts) == 1 and key not in _TAKE_NO_LIST:
        parts = _listed(parts[0])
    if len(parts) < 2 or not isinstance(axis, int) or axis not in (0, 1, -1):
        return None
    if call.is_method and key not in ("stack", "augment"):
        return None  # SymPy's A.hstack(B) leaves A out.
    tables = [context.table(part) for part in parts]
    if key in ("concatenate", "columnstack", "c", "cbind") and any(
        len(table.values) == 1 for table in tables
    ):
        return None  # A vector, which these turn in their own ways.
    table = context.joined(list(tables), abs(axis))
    is_flat = key == "hstack" and all(isinstance(part, Vector) for part in tables)
    return Vector(table.values, table.lines) if is_flat else table


def _listed(value: Value) -> list[Value]:
    return [part for row in value.rows for part in row] if isinstance(value, Group) else []


def _stack(call: Call) -> Value | None:
    """NumPy's ``stack`` adds a dimension: vectors become rows, or with axis 1 columns."""
    context, axis = call.context, call.keywords.pop("axis", 0)
    parts = _listed(call.arguments[0]) if len(call.arguments) == 1 else []
    if not parts or not all(map(context.is_vector, parts)) or axis not in (0, 1, -1):
        return None
    rows = context.joined(parts, 0).values
    return context.made(rows.T if axis else rows)


def blocks(call: Call) -> Value | None:
    """NumPy's list of rows of blocks, or one row of blocks."""
    context = call.context
    parts = _listed(call.arguments[0]) if len(call.arguments) == 1 else []
    if parts and all(isinstance(part, Group) for part in parts):
        table = context.joined([context.joined(_listed(row), 1) for row in parts], 0)
        return context.made(table.values)
    if any(isinstance(p, Group) or (isinstance(p, Written) and not p.is_array) for p in parts):
        return None
    return context.joined(parts, 1) if parts and not any(map(context.is_vector, parts)) else None


def transposed(context: Context, value: Value) -> Table:
    """A matrix with its rows as columns."""
    return context.made(context.table(value).values.T)


def transpose(call: Call) -> Value | None:
    """NumPy leaves a vector as it is, and R makes a row of it."""
    context = call.context
    if len(call.arguments) != 1:
        return None
    [value] = call.arguments
    is_python = call.is_method or call.module or context.language == "python"
    if (is_python or call.name == "t") and context.is_vector(value):
        return value if is_python else context.shaped(value, 1, -1)
    return transposed(context, value)


def reshape(call: Call) -> Value | None:
    """NumPy reads and fills by rows, and MATLAB by columns."""
    context, sizes = call.context, call.context.sizes(call.arguments[1:])
    if len(sizes) != 2 or call.name != "reshape" or not is_matrix(value := call.arguments[0]):
        return None
    height, width = sizes
    if call.is_method or call.is_numpy:
        return context.shaped(value, height, width)
    is_matlab = context.language == "matlab" or (
        context.language == "unknown" and len(call.arguments) == 3
    )
    if call.module or not is_matlab or min(sizes) < 0:
        return None
    return context.shaped(transposed(context, value), height, width, by_rows=False)
