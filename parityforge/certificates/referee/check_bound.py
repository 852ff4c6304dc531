"""Check that no code does better than the claim, as argument.md explains. All numbers are exact."""

from __future__ import annotations

import json
import sys
from math import comb
from pathlib import Path
from typing import Any, NamedTuple

KINDS = ("linear", "linear partitioned", "pure linear partitioned")


class Claim(NamedTuple):
    kind: str
    best: str  # What cannot be improved: "length", "dimension", or only the "ones".
    field: int
    length: int
    dimension: int
    d1: int
    d0: int
    adjacent: int  # The most adjacent errors to be corrected, or 0.
    ones: Any = None  # For check_ones.py.


def statement(claim: Claim) -> str:
    kind, best, q, n, k, d1, d0, adjacent = claim[:8]
    demand = f"distance >= {d1}" if kind == "linear" else f"d1 >= {d1} and d0 >= {d0}"
    if adjacent > 0:
        demand += f" that also corrects up to {adjacent} adjacent errors"
    code = f"{kind} code over GF({q})"
    if best == "length":
        return f"The shortest {code} of dimension at least {k} with {demand} has length {n}."
    if best == "ones":
        return f"There is a {code} of length {n} and dimension at least {k} with {demand}."
    if k == 0:
        return f"There is no {code} of length {n} with {demand}."
    return f"The largest {code} of length {n} with {demand} has dimension {k}."


def require(holds: object, complaint: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {complaint}.")


def rivals(claim: Claim) -> list[tuple[int, int, int]]:
    """If any code did better, so would one with one of these [n, k, l]."""
    n, k = claim.length, claim.dimension
    if claim.best == "ones":
        return []
    if claim.best == "dimension":
        sizes = [(n, k + 1)]
    else:
        sizes = [(shorter, k) for shorter in range(k if "pure" in claim.kind else n - 1, n)]
    shapes = [(n, k, masking) for n, k in sizes for masking in range(n - k + 1)]
    return [shape for shape in shapes if claim.kind != "linear" or shape[2] == 0]


def sphere(q: int, n: int, radius: int) -> int:
    return sum(comb(n, weight) * (q - 1) ** weight for weight in range(radius + 1))


def overfills(q: int, n: int, checks: int, distance: int) -> bool:
    """Whether Hamming's bound rules out an [n, n - checks] code of this distance."""
    if distance % 2 == 0:
        return checks == 0 or overfills(q, n - 1, checks - 1, distance - 1)
    return bool(sphere(q, n, distance // 2) > q**checks)


def krawtchouk(q: int, n: int, j: int, w: int) -> int:
    terms = (comb(w, i) * comb(n - w, j - i) * (q - 1) ** (j - i) * (-1) ** i for i in range(j + 1))
    return sum(terms)


def contradicts(claim: Claim, n: int, masking: int, r: int, terms: list[Any]) -> bool:
    """Whether a sum of Delsarte's inequalities is negative for all weight distributions."""
    q, pure = claim.field, "pure" in claim.kind
    zero_below = {"C-C0": claim.d1, "C": claim.d1 if pure else 0, "C0*": claim.d0, "C0*-C*": 0}
    a, b = [0] * (n + 1), [0] * (n + 1)  # The coefficients of A_w and B_w.
    for name, j, y in terms:
        if name not in zero_below or not 1 <= j <= n or (y < 0 and j >= zero_below[name]):
            return False
        for w in range(n + 1):
            (b if name in ("C", "C-C0") else a)[w] += y * krawtchouk(q, n, j, w)
        a[j] -= y * q**r * (name == "C-C0")
        b[j] -= y * q**masking * (name == "C0*-C*")
    return bool(a[0] + b[0] + (q**masking - 1) * max(a[1:]) + (q**r - 1) * max(b[1:]) < 0)


def refutes(claim: Claim, shape: tuple[int, int, int], bound: str, terms: list[Any]) -> bool:
    """Whether the bound of this name rules out every code of the shape."""
    (n, k, masking), q, d1, d0 = shape, claim.field, claim.d1, claim.d0
    r = n - k - masking
    if bound == "Singleton":
        return masking < d0 - 1 or r < d1 - 1
    if bound == "Hamming":
        whole = "pure" in claim.kind or (masking == d0 - 1 and r >= d1 - 1)
        return overfills(q, n, masking, d0) or overfills(q, n if whole else n - masking, r, d1)
    if bound == "runs":
        errors = (d1 - 1) // 2
        runs = sum(max(0, n - size + 1) for size in range(errors + 1, claim.adjacent + 1))
        return claim.kind == "linear" and bool(sphere(q, n, errors) + runs > q**r)
    return bound == "linear programming" and contradicts(claim, n, masking, r, terms)


def read(name: str) -> Any:
    def refuse(number: str) -> None:
        require(False, f"{number} is not a whole number")

    return json.loads(Path(name).read_text(), parse_float=refuse, parse_constant=refuse)


def main() -> None:
    claim = Claim(**read("claim.json"))
    kind, best, q, n, k, d1, d0, adjacent = claim[:8]
    require(kind in KINDS and best in ("length", "dimension", "ones"), "no such claim is known")
    require(all(type(number) is int and number >= 0 for number in claim[2:8]), "a number is wrong")
    require(q > 1 and min(n, d1, d0) > 0 and (k or best == "dimension"), "a number is too small")
    require((d0 == 1 or kind != "linear") and (q == 2 or not adjacent), "the demand does not fit")
    sentence = Path("claim.txt").read_text().split("\n")[0]  # check_ones.py reads the rest.
    require(sentence == statement(claim), "claim.txt is not claim.json")
    proofs = read("certificate.json")["refutations"]
    shapes = rivals(claim)
    require([tuple(x["shape"]) for x in proofs] == shapes, f"the shapes to refute are {shapes}")
    for shape, proof in zip(shapes, proofs):
        holds = refutes(claim, shape, proof["bound"], proof["terms"])
        require(holds, f"the {proof['bound']} bound does not rule out [n, k, l] = {list(shape)}")


if __name__ == "__main__":
    main()
