"""Check that no systematic binary matrices are lighter, as argument.md explains.

check_code.py has seen that the matrices have their distances.
"""

from __future__ import annotations

import json
import sys
from math import comb
from pathlib import Path
from typing import NamedTuple


class Ones(NamedTuple):
    checks: int  # The rows of H.
    masking: int  # The rows of G0.
    total: int
    heaviest_row: int  # Of H, or 0 if nothing is claimed of it.
    odd: bool  # At distance 4, the rivals are only the matrices whose columns have odd weight.


def statement(ones: Ones) -> str:
    checks, masking, total, heaviest_row, odd = ones
    own, rival, lighter = f"H with r = {checks}", "code", "of less weight"
    weight, matrices = f"total weight {total}", "systematic matrices"
    if masking > 0:
        own, rival = f"{own} and G0 with l = {masking}", "pure code"
    if heaviest_row > 0:
        weight += f", and at most {heaviest_row} in a row of H"
        lighter += " or with a lighter heaviest row of H"
    if odd:
        matrices += ", with columns of odd weight at distance 4,"
    return (
        f"One has a systematic {own} of {weight}. "
        f"No such {rival} of that shape has {matrices} {lighter}."
    )


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {complaint}.")


def fewest(n: int, rows: int, distance: int) -> int:
    """The ones of an identity beside the lightest columns that the distance allows."""
    left, total = n - rows, rows
    if distance not in (3, 4):
        return total + left * (distance - 1)
    for weight in range(2, rows + 1) if distance == 3 else range(3, rows + 1, 2):
        taken = min(left, comb(rows, weight))
        left, total = left - taken, total + taken * weight
    return total


def binds_all(n: int, rows: int, distance: int) -> bool:
    """Whether `fewest` is proven also for matrices with columns of even weight."""
    return distance != 4 or n - rows <= comb(rows, 3) + comb(rows, 5) * (rows <= 11)


def main() -> None:
    claim = json.loads(Path("claim.json").read_text())
    sentences = Path("claim.txt").read_text().split("\n")[1:]
    if claim["ones"] is None:
        require(sentences == [""], "claim.txt is not claim.json")
        return
    ones, n = Ones(**claim["ones"]), claim["length"]
    require(list(map(type, ones)) == [int] * 4 + [bool] and min(ones) >= 0, "a number is wrong")
    require(sentences == [statement(ones), ""], "claim.txt is not claim.json")
    require(claim["field"] == 2 and claim["dimension"] > 0, "there is no binary code")
    code = json.loads(Path("certificate.json").read_text())
    h, g0 = code["H"], code["G0"]
    for matrix, rows, distance in ((h, ones.checks, claim["d1"]), (g0, ones.masking, claim["d0"])):
        units = {column for column in zip(*matrix) if sum(column) == 1}
        require(len(matrix) == len(units) == rows, f"a matrix is not systematic with {rows} rows")
        require(sum(map(sum, matrix)) == fewest(n, rows, distance), "a matrix misses its bound")
        require(ones.odd or binds_all(n, rows, distance), "the bound is for odd columns only")
    require(sum(map(sum, h + g0)) == ones.total, "the matrices have another weight")
    if ones.heaviest_row:
        level = -(-sum(map(sum, h)) // ones.checks)
        require(ones.heaviest_row == max(map(sum, h)) == level, "the rows of H are not level")


if __name__ == "__main__":
    main()
