"""JSON: the record of a whole code, which every later release must open."""

import json
import re
from collections import Counter
from itertools import islice
from typing import cast

import numpy as np

from parityforge.algebra.field import integer_array
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.linear.code import LinearCode
from parityforge.formats.document import UNNAMED, Document, Table, excerpt, matrix_name
from parityforge.formats.limits import require_size
from parityforge.formats.request import ExportRequest, row_texts
from parityforge.formats.stated_field import parse_field_order

FORMAT_VERSION = 1

_START = re.compile(r'(?:\s*+(?:#|//|[^\n{]*?[^\W\d]).*+)*+\s*+(?=(\[\s*+)?\{\s*+["}])')
"""The comments and titles above the first object."""

_SIZE = re.compile(r'"([nkNK]|length|dimension|n?cols|columns)" ?: ?(\d{1,7})\b')
_MOST_SIZES = 8
_SPACE = re.compile(r"\s*")


def record_of(request: ExportRequest) -> JsonObject:
    """All of the record but its matrices."""
    code = request.code
    texts = {"name": request.name, "note": request.note}
    return {
        "format_version": FORMAT_VERSION,
        "id": code.id,
        "family": code.family,
        "title": request.title,
        "assessment": request.assessment.to_json(),
        **{key: text for key, text in texts.items() if text},
        "field": code.field.order,
        "polynomial": list(code.field.polynomial),
        **({"data_cells": code.information_set.tolist()} if isinstance(code, LinearCode) else {}),
        "parameters": request.parameters,
        "definition": code.definition(),
    }


def write(request: ExportRequest) -> str:
    """The record, with a line for each key and for each row of a matrix."""
    matrices = []
    for name, matrix in request.matrices.items():
        rows = ",".join(f"\n      [{row}]" for row in row_texts(matrix, ","))
        matrices.append(f'    "{name}": [{rows}\n    ]')
    keys = "".join(
        f'  "{key}": {json.dumps(value)},\n' for key, value in record_of(request).items()
    )
    return "{\n" + keys + '  "matrices": {\n' + ",\n".join(matrices) + "\n  }\n}\n"


def recognises(text: str) -> bool:
    """Whether a text is an object or a list of them. A bare list of rows is read as plain rows."""
    return _START.match(text) is not None


def read(text: str) -> list[Document]:
    """One object, a list of objects, or objects one after another."""
    start = _START.match(text)
    position, records = start.end() if start else 0, []
    while position < len(text):
        value, position = _decode(text, position)
        records += value if isinstance(value, list) else [value]
        position = _SPACE.match(text, position).end()  # type: ignore[union-attr]
    documents = [document_of(record) for record in records]
    if len(documents) == 1 and not documents[0].is_record:
        documents[0].prose += [
            (text.count("\n", 0, size.start()) + 1, f"{size[1]} = {size[2]}")
            for size in islice(_SIZE.finditer(text), _MOST_SIZES)
        ]
    return documents


def parse(text: str) -> Json:
    """The first JSON value of a text."""
    return _decode(text.lstrip(), 0)[0]


def _decode(text: str, position: int) -> tuple[Json, int]:
    try:
        decoder = json.JSONDecoder(object_pairs_hook=_object, parse_float=_number)
        return decoder.raw_decode(text, position)
    except json.JSONDecodeError as error:
        problem = error.msg.lower().removesuffix(" at").removesuffix(" starting")
        raise InputError(f"Line {error.lineno} is not valid JSON: {problem}.") from error
    except InputError:
        raise
    except (RecursionError, ValueError) as error:
        raise InputError("Its JSON is nested too deeply, or holds a huge number.") from error


def _number(text: str) -> float:
    """Programs with one type of number write 15 as 15.0."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _object(pairs: list[tuple[str, Json]]) -> JsonObject:
    [(key, times)] = Counter(key for key, _ in pairs).most_common(1) or [("", 0)]
    if times > 1:
        raise InputError(f"Its JSON has the key {excerpt(key)} twice in one object.")
    return dict(pairs)


def document_of(record: Json) -> Document:
    """Our record, or any object with matrices under names such as G and H.

    From an npz file, the matrices are arrays.
    """
    if not isinstance(record, dict):
        raise InputError("Its JSON holds something other than a code.")
    if (version := _typed(record, "format_version", int) or 1) > FORMAT_VERSION:
        raise InputError(
            f"It has format version {version}, and this release reads up to {FORMAT_VERSION}: "
            "upgrade parityforge."
        )
    document = Document(
        family=_typed(record, "family", str),
        definition=_typed(record, "definition", dict),
        id=_typed(record, "id", str),
        field=_field_order(record),
        polynomial=_polynomial(record.get("polynomial")),
        parameters=_typed(record, "parameters", dict) or {},
        name=_free_text(record, "name"),
        note=_free_text(record, "note"),
        index_array=_typed(record, "index_array", list),
    )
    document.is_record = None not in (document.family, document.definition)
    if document.family not in (None, "linear", "partitioned"):
        document.rows = _typed(document.parameters, "rows", int)
    named = {name: value for key, value in record.items() if (name := matrix_name(key))}
    named |= {UNNAMED: record["matrix"]} if "matrix" in record else {}
    for name, value in (_typed(record, "matrices", dict) or named).items():
        document.tables[name] = _table(value, name or "matrix")
    if not (document.tables or document.is_record or document.index_array):
        raise InputError("It holds no matrix under a name such as G, H or matrices.")
    return document


def _typed(record: JsonObject, key: str, kind: type) -> Json:
    value = record.get(key)
    if kind is int and isinstance(value, float) and value.is_integer():
        return int(value)
    if value is not None and type(value) is not kind:
        wanted = {int: "a whole number", str: "text", dict: "an object", list: "a list"}[kind]
        raise InputError(f"Its {key} should be {wanted}, not {excerpt(value)}.")
    return value


def _free_text(record: JsonObject, key: str) -> str | None:
    """JSON can spell half of a surrogate pair, which no catalog or terminal can hold."""
    text = _typed(record, key, str)
    return text.encode(errors="replace").decode() if text else None


def _field_order(record: JsonObject) -> int | None:
    key = "field" if "field" in record else "q"
    if isinstance(record.get(key), str) and (order := parse_field_order(record[key])):
        return order
    return cast(int | None, _typed(record, key, int))


def _polynomial(value: Json) -> str | list[int] | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int | float):
        return f"{value:.0f}" if abs(value) < 2**31 and value % 1 == 0 else "?"
    coefficients = integer_array(value, "polynomial")
    if coefficients.ndim != 1:
        raise InputError("Its polynomial should be a list of coefficients, the highest first.")
    return [int(coefficient) for coefficient in coefficients]


def _table(rows: Json, name: str) -> Table:
    name = name if name.isidentifier() and len(name) < 24 else excerpt(name)
    if isinstance(rows, list):
        if not all(isinstance(row, list) for row in rows):
            raise InputError(f"Its {name} should be a list of rows, each a list of numbers.")
        width = len(rows[0]) if rows else 0
        require_size(len(rows), width)
        values = np.zeros((len(rows), width), dtype=np.int32)
        for place, row in enumerate(rows):
            if len(row) != width:
                raise InputError(
                    f"Row {place + 1} of {name} has {len(row)} entries, but row 1 has {width}."
                )
            if not set(map(type, row)) <= {int, float, bool}:
                raise InputError(f"Row {place + 1} of {name} must hold whole numbers only.")
            numbers = integer_array(row, f"row {place + 1} of {name}")
            values[place] = numbers.astype(float).clip(1 - 2**31, 2**31 - 1) if numbers.size else 0
            rows[place] = None  # The lists are twice the size of the array.
        return Table(values)
    if not isinstance(rows, np.ndarray) or rows.ndim != 2:
        raise InputError(f"Its {name} is not a table of rows and columns.")
    return Table(integer_array(rows, name))
