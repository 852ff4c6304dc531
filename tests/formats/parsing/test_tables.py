"""Blank cells, C arrays, rows of several words, and generator polynomials."""

import numpy as np
import pytest

from parityforge.constructions.linear.code import LinearCode
from tests.formats.forms import lines
from tests.formats.samples import read_one, refusal

SIZES = [(4, 11), (7, 39), (8, 72)]
FUNCTIONS = """
int odd(const uint8_t *w, int r);
static int odd(const uint8_t *w, int r) {
    int s = 0;
    for (int i = 0; i < 5; i++) { s += H[r] % 2; }
    printf("%d {\\n", s);
    return s;
}
"""


def random_check(height, width):
    parity = np.random.default_rng(width).integers(2, size=(height, width - height))
    parity[0], parity[1, 0] = 1, 0
    return np.hstack([parity, np.eye(height, dtype=int)])


def check_of(text, **flags):
    found = read_one(text, **{"role": "check"} | flags)
    return found.code.matrix("H").tolist(), " ".join(found.remarks)


def sheet(check, between, mark="1", heading="D{}", label="S{}", edge=""):
    rows = [[mark if one else "" for one in row] for row in check]
    rows = [[label.format(i), *row] for i, row in enumerate(rows)] if label else rows
    if heading:
        rows.insert(0, [""] * bool(label) + [heading.format(j) for j in range(check.shape[1])])
    return "\n".join(edge + between.join(row) + edge for row in rows)


SHEETS = {
    "tabs": lambda h: sheet(h, "\t"),
    "trimmed": lambda h: "\n".join(line.rstrip() for line in sheet(h, "\t").split("\n")),
    "bare": lambda h: sheet(h, ",", heading="", label=""),
    "crosses": lambda h: "Table 7;;\n" + sheet(h, ";", "X", label="Check {}"),
    "numbered": lambda h: sheet(h, ",", heading="{}", label="{}"),
    "numbered columns": lambda h: sheet(h, "\t", heading="{}"),
    "quoted": lambda h: sheet(h, '","', edge='"'),
    "Markdown": lambda h: sheet(h, " | ", "x", edge="|").replace("\n", "\n|---|:-:|\n", 1),
    "a margin": lambda h: sheet(h, ",", edge=",,"),
}


@pytest.mark.parametrize("name", SHEETS)
def test_blank_cells_are_zeros(name):
    for check in (random_check(*size) for size in SIZES):
        rows, remarks = check_of(SHEETS[name](check))
        assert rows == check.tolist()
        assert remarks.startswith("The blank cells of lines")
        assert remarks.endswith("are read as zeros.")


def wrapped(entries, count):
    return ",\n".join(", ".join(entries[i : i + count]) for i in range(0, len(entries), count))


@pytest.mark.parametrize("sides", ["[{r} * {n}]", "[{r}][{n}]", "[ROWS*COLS]", "[][(K + ROWS)]"])
def test_a_flat_array_has_its_declared_shape(sides):
    for r, n in SIZES:
        check = random_check(r, n)
        text = (
            f"#define ROWS {r}\n#define COLS ({n}u) // cells\nenum {{ K = {n - r} }};\n"
            f"static const uint8_t H{sides.format(r=r, n=n)} =\n"
            f"{{\n{wrapped(list(map(str, check.ravel())), 16)}, /* the end */\n}};\n{FUNCTIONS}"
        )
        assert check_of(text) == (check.tolist(), "")


def test_a_flat_array_without_a_shape_takes_the_length():
    check = random_check(4, 11)
    text = f"int H[44] = {{\n{wrapped(list(map(str, check.ravel())), 4)}}};"
    assert check_of(text, length=11) == (check.tolist(), "")
    assert "--length" in refusal(text, role="check")


def test_an_array_that_is_not_as_declared_or_is_changed():
    assert "declares H[2 * 3], but 5 entries" in refusal("int H[2 * 3] = {1,0,1,0,1};")
    assert "declares H[7], but 6" in check_of("int H[7] = {\n1,0,1,\n0,1,1};")[1]
    assert "line 3" in refusal("int H[2][3] = {{1,0,1},{0,1,1}};\nvoid f() {\nH[0][0] = 0;\n}")


def words(row, size, order, spelling):
    """The words of a row, whose last word is padded as C pads it."""
    padded = [*row, *[0] * (-len(row) % size)]
    pieces = ["".join(map(str, padded[i : i + size])) for i in range(0, len(padded), size)]
    step = -1 if order == "lsb" else 1
    return [spelling.format(int(piece[::step], 2), digits=size // 4) for piece in pieces]


@pytest.mark.parametrize("order", ["lsb", "msb"])
@pytest.mark.parametrize("size", [8, 16, 32])
@pytest.mark.parametrize("spelling", ["0x{:0{digits}X}u", "0x{:x}"])
def test_a_row_may_take_several_words(order, size, spelling):
    for r, n in SIZES[1:]:
        check = random_check(r, n)
        rows = [words(row, size, order, spelling) for row in check]
        flat, count = [word for row in rows for word in row], len(rows[0])
        for declared in (
            f"[] = {{\n{wrapped(flat, count)}\n}}",
            f"[{r * count}] = {{{wrapped(flat, 7)}}}",
            f"[{r} * {count}] = {{{wrapped(flat, 7)}}}",
            f"[{r}][{count}] = {{\n" + ",\n".join(f"{{{wrapped(row, 4)}}}" for row in rows) + "}",
        ):
            text = f"const uint{size}_t masks{declared};"
            assert check_of(text, length=n, bit_order=order) == (check.tolist(), ""), text


def test_the_order_of_a_literals_bits():
    check = random_check(7, 39)
    text = lines(check, "", row="39'b{}")
    rows, remarks = check_of(text)
    assert (rows, "--bit-order lsb" in remarks) == (check.tolist(), True)
    assert check_of(text, bit_order="msb") == (check.tolist(), "")
    assert check_of(text, bit_order="lsb") == (check[:, ::-1].tolist(), "")
    assert check_of("3'b100 2'b11\n3'b011 2'b01", bit_order="lsb")[0][0] == [1, 1, 0, 0, 1]
    assert "--bit-order is for" in refusal(lines(check), role="check", bit_order="lsb")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("The (15,7) BCH code\ng(x) = 1 + x^4 + x^6 + x^7 + x^8", {}),
        ("Generator polynomial: X⁸ + X⁷ + X⁶ + X⁴ + 1", {"length": 15}),
        ("$n = 15$, $g(x) = x^{8} + x^{7} + x^{6} + x^{4} + 1$.", {}),
        ("BCH(15,7), generator polynomial in octal: 721", {}),
        ("n = 15\ngenpoly = 0o721", {}),
        ("Cyclic, length: 15\ng(x) = 721 (octal)", {}),
        ("n = 15; % highest power first\ngenpoly = [1 1 1 0 1 0 0 0 1];", {}),
        ("# cyclic, ascending powers\nn = 15\nk = 7\ng = [1, 0, 0, 0, 1, 0, 1, 1, 1]", {}),
    ],
)
def test_a_generator_polynomial_gives_its_cyclic_code(text, flags):
    found = read_one(text, **flags)
    assert found.check().require()["distance"] == 5
    code = LinearCode.from_polynomial([1, 0, 0, 0, 1, 0, 1, 1, 1], 15)
    assert (found.code, found.remarks) == (code, [])


def test_a_polynomial_over_another_field():
    found = read_one("The ternary Golay code, n = 11\ng(x) = x^5 + x^4 - x^3 + x^2 - 1")
    assert found.code == LinearCode.from_polynomial([2, 0, 1, 2, 1, 1], 11, 3)


@pytest.mark.parametrize(
    "text",
    [
        "g(x) = x^3 + x + 1",
        "n = 8\ng(x) = x^3 + x + 1",
        "n = 7\ng(x) = (x + 1)(x^3 + x + 1)",
        "n = 7\ng(x) = x^3 + x + 1\ng(x) = x^3 + x^2 + 1",
        "n = 7, over GF(8)\ng(x) = x^2 + a^4 x + a^3",
    ],
)
def test_any_other_polynomial_is_refused_with_advice(text):
    assert "construct polynomial" in refusal(text, role="generator")
