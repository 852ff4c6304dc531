"""Check a count of cyclic codes, as argument.md explains.

Usage: python3 check_count.py SEARCH...    where SEARCH is the command that runs the search.

A column is a set of data cells, and a cell is a set of checks. A code is its first columns.
"""

from __future__ import annotations

import json
import subprocess
import sys
from itertools import combinations
from math import gcd
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    Column = frozenset[frozenset[int]]
    Code = tuple[Column, ...]


class Claim(NamedTuple):
    length: int
    redundancy: int
    period: int
    parity_cells: int
    multiplier: int
    codes: int
    classes: int


def statement(claim: Claim) -> str:
    n, r, period, c, multiplier, codes, classes = claim
    text = f"There {'is' if codes == 1 else 'are'} exactly {codes}" if codes else "There is no"
    text += f" binary systematic {'cyclic' if period == 1 else f'{period}-quasi-cyclic'}"
    text += f" lowest-density MDS {'codes' if codes > 1 else 'code'} of length {n} with r = {r}"
    text += f" and {c} parity {'cells' if c > 1 else 'cell'} a column"
    if multiplier != 1:
        text += f", with multiplier {multiplier}"
        if c > 1:
            text += " keeping each parity cell in its row"
    if classes > 0:
        text += f", in {classes} {'classes' if classes > 1 else 'class'}"
    return f"{text}."


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {complaint}.")


def renumbered(claim: Claim, column: Column, u: int, s: int) -> Column:
    """The cells, when column j and its checks become column u j + s and its checks."""
    n, c = claim.length, claim.parity_cells
    return frozenset(frozenset((x // c * u + s) % n * c + x % c for x in cell) for cell in column)


def image(claim: Claim, code: Code, u: int, s: int) -> Code:
    n, period = claim.length, claim.period
    origins = (divmod(pow(u, -1, n) * (j - s) % n, period) for j in range(period))
    return tuple(renumbered(claim, code[j], u, u * turns * period + s) for turns, j in origins)


def class_of(claim: Claim, code: Code) -> set[Code]:
    n, seeds = claim.length, [code]
    if claim[1:5] == (2, 1, 1, 1):
        (idle,) = set(range(1, n)).difference(*code[0])
        seeds.append((renumbered(claim, code[0], 1, -idle),))  # The twin.
    units = [u for u in range(1, n) if gcd(u, n) == 1]
    return {image(claim, seed, u, s) for seed in seeds for u in units for s in range(claim.period)}


def is_code(claim: Claim, code: Code) -> bool:
    """The definition."""
    n, r, period, c, multiplier = claim[:5]
    if [len(column) for column in code] != [n * c // r - c] * period:
        return False
    if not all(len(cell) == r and cell <= set(range(n * c)) for column in code for cell in column):
        return False
    vectors = [
        [1 << j * c + row for row in range(c)]
        + [sum(1 << x for x in cell) for cell in renumbered(claim, code[j % period], 1, s)]
        for j in range(n)
        for s in [j - j % period]
    ]
    # Every set of r columns is a shift of one that begins within the first period.
    erasures = ((j, *rest) for j in range(period) for rest in combinations(range(j + 1, n), r - 1))
    return image(claim, code, multiplier, 0) == code and all(
        are_independent([vector for j in lost for vector in vectors[j]]) for lost in erasures
    )


def are_independent(vectors: list[int]) -> bool:
    basis: dict[int, int] = {}
    for vector in vectors:
        while vector.bit_length() in basis:
            vector ^= basis[vector.bit_length()]
        if not vector:
            return False
        basis[vector.bit_length()] = vector
    return True


def main(search: list[str]) -> None:
    claim = Claim(**json.loads(Path("claim.json").read_text()))
    n, r, period, c, multiplier = claim[:5]
    require(all(type(number) is int and number >= 0 for number in claim), "a number is not whole")
    require(n > r > 1 and c and period and not n * c % r and not n % period, "no array fits")
    require(multiplier == 1 or (period == gcd(multiplier, n) == 1 and multiplier < n), "no unit")
    require(Path("claim.txt").read_text() == statement(claim) + "\n", "claim.txt is not claim.json")

    listed: set[Code] = set()
    classes = json.loads(Path("certificate.json").read_text())["classes"]
    for columns in classes:
        code = tuple(frozenset(map(frozenset, column)) for column in columns)
        require(is_code(claim, code), f"{columns} is not a code")
        members = class_of(claim, code)
        require(all(is_code(claim, x) for x in members), f"the class of {columns} is not all codes")
        require(listed.isdisjoint(members), f"the class of {columns} is listed twice")
        listed |= members
    counts = len(listed), len(classes)
    require(counts == claim[5:], f"the certificate has {counts[0]} codes in {counts[1]} classes")

    if multiplier > 1 and r == 2 and n % 2 == 0:
        return  # Lemma 4.
    rows = n * c // r - c
    for line in subprocess.check_output([*search, *map(str, claim[:5])]).splitlines():
        cells = [frozenset(x for x in range(n * c) if int(word) >> x & 1) for word in line.split()]
        code = tuple(frozenset(cells[j * rows : (j + 1) * rows]) for j in range(period))
        spelled = [sorted(map(sorted, column)) for column in code]
        require(code in listed or not is_code(claim, code), f"the code {spelled} is not listed")


if __name__ == "__main__":
    main(sys.argv[1:])
