"""Re-checking what a file says about its own code."""

import json
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product, row_reduce
from parityforge.base.content import Json, JsonObject, interval, is_bounds
from parityforge.constructions.code import Code
from parityforge.formats.document import Document, excerpt
from parityforge.formats.reading.interpretation import is_matrix_of


class Falsehood(NamedTuple):
    """A claim that is not true."""

    reason: str
    witness: JsonObject


def false_matrices(code: Code, matrices: dict[str, Matrix], exact: bool) -> Iterator[Falsehood]:
    """The matrices that are not the code's. Unless ``exact``, any basis will do."""
    for name, matrix in matrices.items():
        if name not in code.matrix_names or is_matrix_of(code, name, matrix):
            continue
        own = code.matrix(name)
        if not exact and own.shape[1] == matrix.shape[1] and _serves_as(code, name, matrix):
            continue
        witness: JsonObject = {"claim": name}
        if exact and own.shape == matrix.shape:
            row, column = np.argwhere(own != matrix)[0].tolist()
            witness |= {"row": row, "column": column}
        source = "its definition" if exact else "its other matrices"
        yield Falsehood(f"The file's {name} does not belong to the code of {source}.", witness)


def _serves_as(code: Code, name: str, matrix: Matrix) -> bool:
    field = code.field
    if name == "G1_inverse":
        stacked = np.vstack([code.matrix("G1"), code.matrix("G0")])
        wanted = np.eye(len(stacked), len(code.matrix("G1")))
        return np.array_equal(product(stacked, matrix.T, field), wanted)
    return np.array_equal(row_reduce(code.matrix(name), field)[0], row_reduce(matrix, field)[0])


def false_parameters(claimed: JsonObject, code: Code, found: JsonObject) -> Iterator[Falsehood]:
    """The claims that the checkers contradict."""
    former = found | code._former_figures(found)
    for key, claim in claimed.items():
        if key in found and _contradicts(claim, found[key]) and _contradicts(claim, former[key]):
            yield Falsehood(
                f"The file claims that {key} is {_shown(claim)}, but it is {_shown(found[key])}.",
                {"claim": key, "claimed": _plain(claim), "found": found[key]},
            )


def singular_survivors(document: Document, found: JsonObject) -> Iterator[Falsehood]:
    """A fatal loss, in a matrix that must be MDS."""
    if document.must_be_mds and (lost := found.get("fatal_example")):
        yield Falsehood(
            f"The matrix is singular without fragments {', '.join(map(str, lost))}, so that loss "
            "cannot be repaired; to take it as it is, give --rows 1.",
            {"claim": "mds", "columns": lost},
        )


def false_id(document: Document, code: Code) -> Iterator[Falsehood]:
    """A record's id, if it is not that of its definition."""
    if document.is_record and document.id not in (None, code.id):
        witness = {"claim": "id", "claimed": document.id, "found": code.id}
        yield Falsehood("The file's id is not that of its code: one has been altered.", witness)


def remarks_on(document: Document, code: Code, found: JsonObject) -> Iterator[str]:
    """The file's claims that the check has left open."""
    for key, claim in document.parameters.items():
        if key in found and _is_open(claim, found[key]):
            yield (
                f"The file's claim that {key} is {_shown(claim)} is not confirmed: "
                f"the check proved {_shown(found[key])}."
            )
    if document.must_be_mds and "mds" not in found:
        size = found["distance"]["lower"] - 1
        yield f"It is not confirmed to be MDS: only the losses of up to {size} were all tried."
    if unchecked := [key for key in document.parameters if key not in found]:
        names = ", ".join(map(excerpt, unchecked[:8]))
        yield f"These claims of the file were not checked, and are not kept: {names}."
    if document.id not in (None, code.id) and not document.is_record:
        yield f"It was exported from code {excerpt(document.id[:12])}, and now holds another."


def unexpected(expected: dict[str, int], found: JsonObject) -> Iterator[Falsehood]:
    """What ``--expect`` says and the checkers contradict."""
    for key, size in expected.items():
        if _contradicts(size, found[key]):
            yield Falsehood(
                f"--expect says that the {key} is {size}, but it is {_shown(found[key])}.",
                {"claim": key, "claimed": size, "found": found[key]},
            )


def remarks_on_expected(expected: dict[str, int], found: JsonObject) -> Iterator[str]:
    """An expected distance that the time limit has left open."""
    for key, size in expected.items():
        if _is_open(size, found[key]):
            yield (
                f"The expected {key} of {size} is not confirmed: the check proved "
                f"{_shown(found[key])}. Give a longer --time-limit."
            )


def _contradicts(claim: Json, found: Json) -> bool:
    """Whether a claim cannot be true. One that is null claims nothing.

    >>> _contradicts(4, {"lower": 3, "upper": 5}), _contradicts({"lower": 5, "upper": 6}, 4)
    (False, True)
    """
    if claim is None:
        return False
    if (ours := interval(found)) and (theirs := interval(claim)):
        lower, upper = max(ours[0], theirs[0]), min(ours[1], theirs[1])
        rounded = float in (type(lower), type(upper)) and max(abs(lower), abs(upper)) < 1e300
        return lower > upper and not (rounded and math.isclose(lower, upper, rel_tol=1e-12))
    if isinstance(claim, dict) and isinstance(found, dict) and not is_bounds(found):
        return any(_contradicts(claim[key], found[key]) for key in claim.keys() & found.keys())
    if isinstance(claim, list) and isinstance(found, list) and len(claim) == len(found):
        return any(map(_contradicts, claim, found))
    return bool(claim != found)


def _is_open(claim: Json, found: Json) -> bool:
    ours, theirs = interval(found), interval(claim)
    if not (ours and theirs and is_bounds(found)) or _contradicts(claim, found):
        return False
    return ours[0] < theirs[0] or theirs[1] < ours[1]


def _plain(claim: Json) -> Json:
    """A claim that is safe to print as JSON."""
    return claim if isinstance(claim, bool) or interval(claim) else excerpt(claim)


def _shown(value: Json) -> str:
    if is_bounds(value) and (ends := interval(value)):
        return f"{ends[0]} to {ends[1]}"
    return json.dumps(value) if isinstance(value, bool) or interval(value) else excerpt(value)
