"""From a syndrome to the cells to flip. A decoder may mix these ways.

- Bursts and symbols: a few sums of the syndrome's bits for each window of cells.
- Two errors, with locators: the wrong cells are the roots of a quadratic.
- Single errors and shapes: each is matched by one gate on two shared tests of half the syndrome.
- More errors, in a small code: one comparison for each.
"""

from dataclasses import replace
from math import comb
from typing import Any

import numpy as np

from parityforge.algebra.field import BINARY, Matrix
from parityforge.algebra.linear import null_space, product
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.checkers.faults.kinds import Kind, Shape, Symbols, total_size
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.formats.codegen.error_patterns import as_number
from parityforge.formats.codegen.verilog import matching, quadratic, window_logic, windows
from parityforge.formats.codegen.verilog.assignments import any_of, parity, statements
from parityforge.formats.codegen.verilog.design import Design

MOST_COMPARISONS = 2**14
MOST_WINDOW_SUMS = 2**17

_FEW_COMPARISONS = 2**8
"""Up to here, comparisons take fewer gates than the quadratic."""


def obstacle(design: Design) -> str | None:
    """Why a design has no decoder."""
    model, (checks, length) = design.model, design.check.shape
    if design.reader is None:
        return "an array code repairs lost columns, which its C header does"
    if not model.corrected:
        return "no errors are corrected, and the syndrome module detects them"
    if (count := windows.window_count(model, length)) * checks > MOST_WINDOW_SUMS:
        advice = "export with --correct 1, or " if model.correct_symbols > 1 else ""
        many = f"{count:,}" if count < 10**12 else "too many"
        return (
            f"its errors lie in {many} sets of cells, each with its own test; {advice}decode in C"
        )
    random = [kind for kind in _listed_kinds(design) if isinstance(kind, Symbols)]
    if model.correct <= 1 or total_size(random, length) < MOST_COMPARISONS:
        return None
    fewer = max(
        errors
        for errors in range(1, model.correct)
        if obstacle(replace(design, model=FaultModel(errors))) is None
    )
    lack = ", and it has no locators" if model.correct == 2 else ""
    return (
        f"{model.correct} errors in {length:,} cells have more than {MOST_COMPARISONS:,} "
        f"patterns{lack}; export with --correct {fewer}, or decode in C"
    )


def template_values(design: Design, *, exact: bool) -> dict[str, Any]:
    """What lookup.v.j2 needs. With ``exact``, a match holds for its own syndrome alone."""
    (checks, length), is_quadratic = design.check.shape, _is_quadratic(design)
    found = windows.windows_of(design.model, length)
    table = _listed_errors(design, found)
    wires, hits, flips = window_logic.Logic([], [], {})
    if found:
        wires, hits, flips = window_logic.logic(
            design.check, found, has_masking=len(design.masking) > 0
        )
    is_exact = True
    if found or (design.model.correct > 1 and not is_quadratic):
        lines, matches = matching.comparisons(list(table), checks)
        hits = hits + matches
    elif table:
        exact = exact or bool(design.model.clustered)  # Many matches share their halves anyway.
        lines, matches = matching.matches(list(table), checks, exact=exact)
        hits, is_exact = [matching.membership(list(table), checks)], exact
    else:
        lines, matches = [], []
    for cells, match in zip(table.values(), matches, strict=True):
        for cell in cells:
            flips.setdefault(cell, []).append(match)
    target = "found" if is_quadratic else "flips"
    lines += [f"assign {target}[{cell}] = {any_of(flips.get(cell, []))};" for cell in range(length)]
    values: dict[str, Any] = {
        "has_windows": bool(found),
        "flips": statements(wires + lines) if hits else None,
        "known": statements([f"wire known = {any_of(hits)};"]),
        "is_exact": is_exact and not is_quadratic,
        "dead": None,
        "quadratic": None,
    }
    if is_quadratic and design.locators is not None:
        roots = "roots" if hits else "flips"
        values["quadratic"] = quadratic.template_values(design.check, design.locators, roots)
    return values | (_lenient_values(design) if design.has_strict else {})


def _is_quadratic(design: Design) -> bool:
    return (
        design.model.correct == 2
        and design.model.correct_symbols < 2
        and design.locators is not None
        and design.locators.distance >= 5
        and comb(design.length + 1, 2) >= _FEW_COMPARISONS
    )


def _listed_kinds(design: Design) -> list[Kind]:
    """The shapes, and the random errors that neither the windows nor the quadratic cover."""
    model = design.model
    covered = 2 if _is_quadratic(design) else max(model.correct_symbols, min(1, model.burst))
    random = [Symbols(1, weight) for weight in range(covered + 1, model.correct + 1)]
    return [*random, *(kind for kind in model.clustered if isinstance(kind, Shape))]


def _listed_errors(design: Design, found: list[windows.Window]) -> dict[int, tuple[int, ...]]:
    """The cells of an error of the listed kinds, for each syndrome that no window has."""
    if not (kinds := _listed_kinds(design)):
        return {}
    table = SyndromeTable(design.check, BINARY, errors_of(kinds, design.length)).supports()
    taken = windows.syndromes_within(design.check, found)
    return {syndrome: cells for syndrome, cells in table.items() if syndrome not in taken}


def _lenient_values(design: Design) -> dict[str, Any]:
    """The test for a dead word with an odd syndrome, and the triple errors that are flagged."""
    check, checks = design.check, len(design.check)
    span = check.T[:0] if design.folding is None else design.folding.span
    same_at_any_address = null_space(span)
    dead = [syndrome for syndrome in design.dead_syndromes if syndrome.sum() % 2]
    wanted = product(np.array(dead, dtype=np.uint8).reshape(-1, checks), same_at_any_address.T)
    tests = [
        " & ".join(
            f"{'' if bit else '~'}{_bracketed(parity(row, 'syndrome'))}"
            for row, bit in zip(same_at_any_address, bits, strict=True)
        )
        for bits in wanted
    ]
    values: dict[str, Any] = {"triples": None}
    if tests:
        values["dead"] = statements([f"wire dead = {any_of(tests)};"])
    if design.is_lenient:
        every = (np.arange(2**checks)[:, None] >> np.arange(checks) & 1).astype(np.uint8)
        seen = product(every, same_at_any_address.T)
        flagged = np.flatnonzero((seen[:, None] == wanted).all(axis=2).any(axis=1))
        values["triples"] = _flagged_triples(check, flagged)
    return values


def _flagged_triples(check: Matrix, flagged: Matrix) -> dict[str, int]:
    """How many triple errors there are, have one of these syndromes, and have that of no cell."""
    columns = np.array([as_number(column) for column in check.T])
    pairs = np.zeros(2 ** len(check), dtype=np.int64)
    for place, column in enumerate(columns):
        pairs[columns[:place] ^ column] += 1
    total, length = comb(len(columns), 3), len(columns)

    def with_syndromes(syndromes: Matrix) -> int:
        return sum(int(pairs[columns ^ syndrome].sum()) for syndrome in syndromes)

    # A cell's own syndrome is also that of the cell with another one taken twice.
    miscorrected = (with_syndromes(columns) - length * (length - 1)) // 3
    return {"total": total, "default": with_syndromes(flagged) // 3, "strict": total - miscorrected}


def _bracketed(expression: str) -> str:
    return f"({expression})" if " " in expression else expression
