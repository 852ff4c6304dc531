"""What stands around the rows is understood, tolerated as a title, remarked on, or refused."""

import numpy as np
import pytest

from parityforge.constructions.linear.code import LinearCode
from tests.formats.samples import read_all, read_one, refusal

ROWS = [[1, 0, 0, 1, 1], [0, 1, 0, 1, 0], [0, 0, 1, 0, 1]]
PLAIN = "1 0 0 1 1\n0 1 0 1 0\n0 0 1 0 1\n"
G, P = "[1 0 0 1 1; 0 1 0 1 0; 0 0 1 0 1]", "[[1,1],[1,0],[0,1]]"
END = "\n"
FLAT = ",".join(PLAIN.split())
TEX = PLAIN.strip().replace(" ", " & ").replace("\n", " \\\\\n")


def read(text, **flags):
    return read_one(text, **{"role": "generator", "bit_order": "msb"} | flags)


def code(rows, order=2):
    return LinearCode.from_generator(np.array(rows), order)


@pytest.mark.parametrize(
    "text",
    [
        f"G = {G};\n[k, n] = size(G);\nr = rank(G)\nmsg = [1 0 1];",
        f"G = {G}; % 3 rows\nG",
        f"G = logical({G});",
        f"G = gf({G});",
        f"G = {G}';\nG = G';",
        f"function G = mine()\nG = {G};\nend",
        "G = [[1 0 0; 0 1 0; 0 0 1] [1 1; 1 0; 0 1]];",
        "G = [[1 0 0 1 1]; [0 1 0 1 0]; [0 0 1 0 1]];",
        "G = [1 0 0 ... the identity\n 1 1\n0 1 0 1 0\n0 0 1 0 1]",
        "g0 = [1 0 0 1 1];\ng1 = [0 1 0 1 0];\ng2 = [0 0 1 0 1];\nG = [g0; g1; g2];",
        "g0: 1 0 0 1 1\ng1: 0 1 0 1 0\ng2: 0 0 1 0 1",
        "h1 = [1, 0, 0, 1, 1]\nh2 = [0, 1, 0, 1, 0]\nh3 = [0, 0, 1, 0, 1]",
        "G(1,:) = [1 0 0 1 1];\nG(2,:) = [0 1 0 1 0];\nG(3,:) = [0 0 1 0 1];",
        "1: 10011\n2: 01010\n3: 00101",
        "| check | a | b | c | d | e |\n| S 0 |1|0|0|1|1|\n| S 1 |0|1|0|1|0|\n| S 2 |0|0|1|0|1|",
        "   0  1  2  3  4\nS0  1  0  0  1  1\nS1  0  1  0  1  0\nS2  0  0  1  0  1",
        f"%{{\n1 1 1 1 1\n%}}\nG = {G};",
        f"/*\n1 1 1 1 1\n*/\n{PLAIN}",
        f"G = np.concatenate([np.identity(3), np.array({P})], axis=1).astype(int) % 2",
        f"G = np.c_[np.eye(3), {P}]",
        f"P = np.array({P})\nG = np.block([[np.eye(3), P]])",
        f">>> G = np.array(\n...     {ROWS},\n...     dtype=np.uint8)\n>>> G\narray({ROWS})",
        f"GF2 = galois.GF(2)\nG = GF2({ROWS})",
        f"G = galois.GF(2)({ROWS})",
        f"G = matrix(GF(2), 3, [{FLAT}])",
        f"MS = MatrixSpace(GF(2), 3, 5)\nG = MS({ROWS})\nC = LinearCode(G)\nC.minimum_distance()",
        f"G := Matrix(GF(2), 5, [{FLAT}]);",
        f"G := HorizontalJoin(IdentityMatrix(GF(2), 3), Matrix(GF(2), {P}));",
        f'LoadPackage("guava");\nF := GF(2);;\nG := One(F) * {ROWS};;\nDisplay(G);',
        f'C := GeneratorMatCode({ROWS}, "mine", GF(2));',
        f"G <- matrix(c({FLAT}), nrow = 3, byrow = TRUE)",
        "G <- rbind(c(1,0,0,1,1), c(0,1,0,1,0), c(0,0,1,0,1))",
        f"#include <stdint.h>\n#define N 5\nint G[3][5] = {{{FLAT}}};",
        f"\x1b[1mG =\x1b[0m\n{PLAIN}",
        "G = [[1,0,0],[0,1,0],[0,0,1],[1,1,0],[1,0,1]]\n^T",
        f"P = {P}\nG = [I | P]",
        f"G = np.array({ROWS}, order='F')",
        "3'b100 2'b11\n3'b010 2'b10\n3'b001 2'b01",
        "0b10011\n0b01010\n0b00101",
        "wire [4:0] G [0:2];\nassign G[0] = {3'b100, 2'b11};\nassign G[1] = {3'b010, 2'b10};\n"
        "assign G[2] = {3'b001, 2'b01};",
        "5'h13, // first\n5'h0a, // second\n5'h05",
        f"The generator matrix is $G = \\begin{{bmatrix}}\n{TEX}\n\\end{{bmatrix}}$ "
        "over $\\mathbb{F}_2$.",
        f"G = [I_3 | P] = \\left(\\begin{{array}}{{ccc|cc}}\n{TEX}\n\\end{{array}}\\right)",
        f"\\begin{{equation}}\\label{{eq:1}}\nG =\n"
        f"\\begin{{pmatrix}}\n{TEX}\n\\end{{pmatrix}}\n\\end{{equation}}",
        f"\\begin{{tabular}}{{ccccc}}\n\\toprule\na & b & c & d & e \\\\\n{TEX}\n\\end{{tabular}}",
        f"G = \\begin{{pmatrix}}\n{TEX}\n\\end{{pmatrix}} \\in \\mathbb{{F}}_2^{{3 \\times 5}}",
        "[1 0 0|1 1]\n[-----+---]\n[0 1 0|1 0]\n[0 0 1|0 1]",
        "   a  b  c  d  e\n0  1  0  0  1  1\n1  0  1  0  1  0\n2  0  0  1  0  1",
        f"G = \\begin{{pmatrix}}\n{TEX.replace('& 1', END + '& 1')}\n\\end{{pmatrix}}",
        "G^T =\n1 0 0\n0 1 0\n0 0 1\n1 1 0\n1 0 1",
        *(
            f"{title}\n{PLAIN}"
            for title in (
                "G = [I | P]",
                "n = 5, k = 3",
                "n = 5\nk = 3\nG =",
                "[5,3,2]",
                "[5,3,2]_2",
                "(5,3) code",
                "G (3 x 5):",
                "A binary code :(",
                "Generator polynomial g(x) = x^2+1",
                "G =\n\n  3x5 logical array\n",
                "x1 x2 x3 x4 x5",
                "d d d p p",
                "D[0] D[1] D[2] P[0] P[1]",
                "===== code =====",
                "shape = (3, 5)",
                "Author: A. B. Cee (2024) [draft]",
            )
        ),
    ],
)
def test_one_code_in_many_languages(text):
    found = read(text)
    assert (found.code, found.remarks) == (code(ROWS), [])


@pytest.mark.parametrize(
    ("text", "flags", "order", "row"),
    [
        ("1 ω ω²", {"field": 4}, 4, [1, 2, 3]),
        (r"1 & \omega & \bar{\omega}", {"field": 4}, 4, [1, 2, 3]),
        ("1, a, a + 1", {"field": 4}, 4, [1, 2, 3]),
        ("1 -1 -w w^-1", {"field": 9, "polynomial": "x^2+2x+2"}, 9, [1, 2, 6, 5]),
        ("[[Z(2)^0, Z(2^2), Z(2^4)]]", {}, 16, [1, 6, 2]),
        ("[ [ Z(2)^\n  0, 0*\n  Z(2), Z(2^\n  2) ] ]", {}, 4, [1, 0, 2]),
        ("[[Z(2)^0, Z(2^2)]]", {"field": 16}, 16, [1, 6]),
        ("w := Z(8)^3;\nG := [[w^0, w]];", {}, 8, [1, 3]),
        ("F<u> := ext<GF(2) | x^3+x^2+1>;\nG := Matrix(F, [[1, u]]);", {}, 8, [1, 3]),
        ("K.<b> = GF(8, modulus=x^3+x^2+1)\nG = matrix(K, [[1, b]])", {}, 8, [1, 3]),
        ("F = GF(8, 'c'); c = F.gen()\nG = matrix(F, [[1, c^3]])", {}, 8, [1, 3]),
        ("1 a 0\nwhere a^3 = a^2 + 1", {"field": 8}, 8, [1, 3, 0]),
        ("# polynomial: 13\n1 2 0", {"field": 8}, 8, [1, 3, 0]),
        ("1 2 0", {"field": 8, "polynomial": "0xd"}, 8, [1, 3, 0]),
        ("G = matrix(GF(3), [[1, 5, -1]])", {}, 3, [1, 2, 2]),
        ("A ternary code\n1 1 0", {}, 3, [1, 1, 0]),
        ("# GF(2^3), poly 0xD\n1 2 0", {}, 8, [1, 3, 0]),
        ("1 x 3 dense matrix over Finite Field of size 3\n[1 1 0]", {}, 3, [1, 1, 0]),
        ("# over F_5\n1 1 0", {}, 5, [1, 1, 0]),
        ("01 ff 10", {"field": 256, "hexadecimal": True}, 256, [1, 255, 16]),
        ("0B", {"hexadecimal": True, "length": 5}, 2, [0, 1, 0, 1, 1]),
        ("0 3", {"index_lists": 0, "length": 5}, 2, [1, 0, 0, 1, 0]),
        ("0 - 0", {"circulant": 1}, 2, [1, 0, 1]),
    ],
)
def test_fields_and_their_elements(text, flags, order, row):
    found = read(text, **flags)
    assert (found.code, found.remarks) == (code([row], order), [])


def test_magma_defines_several_codes():
    text = "F := GF(3);\nA := LinearCode<F, 2 | [1,1]>;\nB := LinearCode<F, 3 |\n[1,2,0], [0,0,1]>;"
    expected = [code([[1, 1]], 3), code([[1, 2, 0], [0, 0, 1]], 3)]
    assert [found.code for found in read_all(text)] == expected
    assert "line 4" in refusal(text.replace("[0,0,1]", "[0,0,?]"))


def test_magma_prints_a_sequence_of_codes():
    one = "    [2, 1, 2] Linear Code over GF({})\n    Generator matrix:\n    [1 1]"
    found = read_all(f"[\n{one.format(2)},\n{one.format(3)}\n]\n")
    assert [each.code for each in found] == [code([[1, 1]], 2), code([[1, 1]], 3)]


def test_magmas_title_is_about_the_matrix_below_it():
    found = read(f"[6, 3] Linear Code over GF(2)\n{PLAIN}")
    assert found.check().valid
    assert found.remarks == ["Line 1 says [6, 3], but the code is [5,3,2]."]


def test_matlabs_polynomial_is_not_always_conways():
    matlab = read("G = gf([1 2 64], 7);").code
    assert matlab == read("1 2 64", field=128, polynomial="x^7+x^3+1").code
    assert matlab != read("1 2 64", field=128).code


@pytest.mark.parametrize(
    ("text", "flags", "remark"),
    [
        (f"# transposed\n{PLAIN}", {}, "--transposed"),
        (f"P = {P}", {}, "--parity-only"),
        ("G = [I | P], where P is\n1 1 1\n1 1 0", {}, "--parity-only"),
        (f"Binary BCH code with roots in GF(16)\n{PLAIN}", {}, "--field"),
        (f"A code over GF(3)\n{PLAIN}", {"field": 5}, "--field"),
        ("1 0 1\n0 1 1\n\n1 1 1\n\n1 0 0\n0 1 0", {}, "are read as one matrix"),
        ("4 2\n1 2 3\n2 4", {"index_lists": 1}, "if it is the size"),
        ("1 a a^2", {"field": 8}, "--polynomial"),
        ("01 02 10", {"field": 256}, "--hex"),
        ("0x13\n0x0a", {}, "--length"),
        ("# exponents\n1 2 0", {"field": 8}, "a^3"),
        (f"G = {G};\nH = gen2par(G);", {}, "Line 2 is not understood"),
        (f"G = {G};\nB = [G; 1 1 1 1 1];", {}, "B of line 2 is left out"),
        (f"G := {ROWS};\nC := DualCode(GeneratorMatCode(G, GF(2)));", {}, "Line 2"),
    ],
)
def test_a_doubt_is_a_remark(text, flags, remark):
    assert remark in " ".join(read(text, **flags).remarks)


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (f"G = rref({G});", {}, "line 1 holds 'rref'"),
        (f"P = {G};\nG = fliplr(P);", {}, "line 2 holds 'fliplr'"),
        (f"G = {G};\nG(:, 1) = [];", {}, "line 2"),
        (f"G = {G};\nH = gen2par(G);", {"role": "check"}, "line 2 holds 'gen2par'"),
        (f"G = {G};\nfor i = 1:3\nG = [G G];\nend", {}, "line 3"),
        (f"G = {G} + 1", {}, "line 1 holds '+'"),
        (f"G = np.array({ROWS})[:, 1:]", {}, "line 1"),
        (f"G = np.array({ROWS})\nG ^= 1", {}, "line 2"),
        (f"G = \\begin{{pmatrix}}\n{TEX}\n\\end{{pmatrix}}^{{-1}}", {}, "line 5 holds '^'"),
        (f"A = {G}\nB = {P}", {}, "line 2 begins a second matrix"),
        (f"G = {ROWS}"[:-1], {}, "line 1 opens a bracket"),
        (PLAIN + "...", {}, "line 4"),
        (PLAIN + "w w w w w", {}, "line 4 holds 'w', which is not an element of GF(2)"),
        (f"{ROWS}\n\n{ROWS[::-1]}", {}, "line 3 begins a second matrix"),
        ("\\begin{pmatrix} 1 & & 1 \\\\ & 1 & 1 \\end{pmatrix}", {}, "line 1 has an empty cell"),
        ("S0,1,0,1\nS1,0,nan,1\nS2,1,1,1", {}, "line 2 holds 'nan'"),
        ("S0,1,0,1\nS1,0,,1\nS2,1,1,1", {}, "line 2 holds 'S1', which names a row"),
        ("101\n011\nw1w", {"field": 4}, "line 3"),
        ("1 1 1\n1 2 3\nA B C", {"field": 16}, "line 3"),
        ("1 0 1\n0 1 1\n+ - +", {"field": 3}, "line 3"),
        (f"G = {ROWS}\ndel G[0]", {}, "line 2"),
        ("8D\n43\n24", {}, "--hex"),
        ("8'h8D\n8'hxx", {}, "line 2"),
        ("4'h8D", {}, "line 1"),
        ("1 w 2", {"field": 4}, "line 1 holds 2"),
        ("1 w a", {"field": 4}, "two letters"),
        ("1 z3 0", {"field": 4}, "line 1 holds 'z3'"),
        ("G = matrix(GF(4), [[1, 2]])", {}, "reduces modulo 2"),
        (f"G = matrix(GF(3), {ROWS})", {"field": 2}, "line 1 is over GF(3), but --field says 2"),
        (f"G = matrix(Zmod(4), {ROWS})", {}, "line 1 holds 'Zmod'"),
        (f"A code over Z_4\n{PLAIN}", {}, "line 1 names the integers modulo 4"),
        ("[2, 1] Additive Code over GF(4)\n[1 w]", {}, "line 1 names a code that is not linear"),
        ("# field: 8\n# polynomial: 13\n1 2", {"polynomial": "11"}, "--polynomial says 11"),
        ("G = eye(999999)", {}, "past the limit"),
        ("G = " + "f(" * 500 + "[1 0; 0 1]" + ")" * 500, {}, "line 1"),
        ("1 1 2", {"index_lists": 1}, "line 1 names a column twice"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_could_change_the_code_is_refused(text, flags, message):
    assert message in refusal(text, **{"role": "generator"} | flags)
