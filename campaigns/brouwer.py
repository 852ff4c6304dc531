"""Make the files of Brouwer's bounds from GUAVA's: ``python -m campaigns.brouwer [FOLDER]``.

GUAVA's tables hold a rule for each cell, such as "shorten the code of the next length". Asking GAP
for every cell takes most of an hour, so the rules are followed here, with a memo. FOLDER holds
bdtable2.g, bdtable3.g and bdtable4.g. The default is that of Debian's gap-guava.
"""

import json
import re
import sys
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from parityforge.constructions.linear.brouwer import LONGEST, table_file

GUAVA_TABLES = Path("/usr/share/gap/pkg/guava/tbl")


def read_rules(path: Path) -> list[list]:
    """The rules for the lower bounds and for the upper ones, by n and k. A gap is None."""
    text = re.sub(r"\s", "", re.sub(r"#.*", "", path.read_text()))
    lists = re.findall(r":=(.*?);", text)
    return [json.loads(re.sub(r"(?<=[\[,])(?=,)|(?<=,)(?=\])", "null", each)) for each in lists]


def follow(rules: list, q: int, is_upper: bool) -> Callable[[int, int], int]:
    """The bound for each n and k. The numbers of the rules are explained in GUAVA's files."""

    @cache
    def bound(n: int, k: int) -> int:
        if k <= 1:
            return n
        if k == q == 2:
            return 2 * n // 3
        if k >= n - 1:
            return n - k + 1
        row = rules[n - 1]
        match row[k - 1] if k <= len(row) else None:
            case None:
                return n - k + 1 if is_upper else 2
            case [0, distance, _] | [15 | 16, distance]:
                return distance
            case 1:
                return bound(n + 1, k + 1)
            case 2:
                return bound(n + 1, k) - 1
            case 3:
                return bound(n - 1, k) + (q == 2 and bound(n - 1, k) % 2)
            case [4, cells]:
                return bound(n + cells, k + cells - 1)
            case [5, first]:
                return min(2 * bound(n // 2, first), bound(n // 2, k - first))
            case [6, cells]:
                return bound(n - cells, k) + bound(cells, k)
            case [7, longer]:
                return -(-(longer - n if longer > LONGEST[q] else bound(longer, k + 1)) // q)
            case 11:
                return bound(n - 1, k - 1)
            case 12:
                return bound(n - 1, k) + 1
            case 13:
                return bound(n + 1, k) - (q == 2 and bound(n + 1, k) % 2)
            case [14, cells]:
                return bound(n - cells, k - cells + 1)
            case 20:
                return bound(n, k + 1)
            case [21, cells, step]:
                return bound(n + cells, k + cells - 2 * step - 1) - 2 * step
            case [22, first, second]:
                parts = ((3, first), (2, second), (1, k - first - second))
                return min(times * bound(n // 3, part) for times, part in parts if part)
            case unknown:
                raise SystemExit(f"The rule {unknown} for [{n},{k}] over GF({q}) is not known.")

    return bound


def table_bytes(folder: Path, order: int) -> bytes:
    """What `table_file` holds, before it is compressed."""
    lower, upper = read_rules(folder / f"bdtable{order}.g")
    cells = [(n, k) for n in range(2, LONGEST[order] + 1) for k in range(2, n + 1)]
    bounds = follow(lower, order, is_upper=False), follow(upper, order, is_upper=True)
    return bytes(bound(*cell) for bound in bounds for cell in cells)


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    for order in LONGEST:
        content = table_bytes(Path(sys.argv[1]) if sys.argv[1:] else GUAVA_TABLES, order)
        table_file(order).write_bytes(zlib.compress(content, 9))
