"""A script gives the matrix that its own language gives, or is refused.

In the forms below, A and B are m x n, S is n x n, u and v are flat lists of n, and f is one of m n.
"""

import json
import re
import warnings
from random import Random

import galois
import numpy as np
import pytest
import scipy.sparse

from parityforge.base.errors import InputError
from parityforge.formats.flags import Flags
from parityforge.formats.parsing.matrices import read
from tests.formats.samples import output_of, read_one
from tests.support.outside import program

NUMPY = """
    np.array(A) | np.asarray(A, dtype=np.uint8) | A.astype(int) | A.copy() | A.tolist()
    np.array(A, order='F') | np.matrix(A) | np.matrix(u).T | np.asmatrix(A) | np.int16(A)
    np.eye(n) | np.eye(m, n) | np.identity(n) | np.zeros((m, n)) | np.ones([m, n], int)
    np.eye(n + m - 1) | np.eye(2*n) | np.eye(2**2) | -A | -A.T % 3 | np.mod(-A, 5) | A % 2
    A.T | A.transpose() | np.transpose(A) | u.T | np.transpose(u) | np.array([u]).T | (-u).T
    np.array([u, v]) | np.array([u, v]).T | np.array([m, n]).T | np.hstack([u, v]).T | (u % 2).T
    np.hstack((A, B)) | np.hstack([u, v]) | np.vstack([A, B]) | np.vstack((A, u)) | np.c_[A, B]
    np.column_stack([A, B]) | np.concatenate([A, B]) | np.concatenate((A, B), axis=1)
    np.concatenate([A, B], -1) | np.stack([u, v]) | np.stack((u, v), axis=1)
    np.stack([u, v], axis=-1)
    np.block([A, B]) | np.block([[A, B]]) | np.block([[A], [B]]) | np.block([[A, B], [B, A]])
    np.block([[u], [v]]) | np.block([[A], [u]]) | np.reshape(f, (m, n)) | np.reshape(A, (n, m))
    np.reshape(A, [-1, m]) | f.reshape(m, n) | f.reshape((n, -1)) | A.T.reshape(m, n)
    sparse.csr_matrix(A) | galois.GF(3)(A) | galois.GF2(A % 2) | galois.GF(3).Identity(n)
    galois.GF(3).Zeros((m, n)) | galois.GF(3).Ones((m, n)) | galois.GF2(u % 2).T
"""
NUMPY_TRAPS = """
    np.stack([A, B]) | np.stack([A, B], axis=1) | np.array([A, B]) | np.array([[A, B], [B, A]])
    np.block([u, v]) | np.block([A.tolist(), B.tolist()]) | np.c_[u, v] | np.c_[[u, v]]
    np.column_stack([u, v]) | np.concatenate([u, v]) | np.concatenate([A, B], axis=None)
    np.hstack(A) | np.hstack([A]) | np.vstack([A]) | np.hstack([A, B], axis=0) | np.eye(m, n, 1)
    np.eye(n, k=1) | np.identity(m, n) | np.ones(n) | np.reshape(A, (n, m), order='F')
    A.reshape(n, m, order='F') | A.reshape(-1) | A.transpose(0, 1) | np.mod(3, A) | 3 % A | A % 4
    A.astype(bool) | A.astype('bool') | np.array(A, dtype=bool) | np.array(A, np.bool_)
    (-A).astype(np.uint8) | -A.astype(np.uint8) % 3 | np.eye(2**1**2) | sparse.csr_matrix((3, 4))
    sparse.csr_matrix((u, (v, v))) | np.full((m, n), 1) | A * B | A + B | 2 * A
    np.array([m -1, n]) | np.eye(2**m)
"""
OCTAVE = """
    A' | A.' | transpose(A) | u' | transpose(u) | -A | -A' | mod(-A, 3) | mod(A, 2) | double(A)
    [A B] | [A, B] | [A; B] | [A -B] | [u, v] | [u; v] | [u' v'] | [A; u] | [[A, B], [B, A]]
    [A B; B A] | [[A; B] [B; A]] | [eye(m) A] | [m n] | [m -n] | [m - n, 1] | horzcat(A, B, A)
    vertcat(A, u) | eye(n) | eye(m, n) | eye([m n]) | speye(n) | zeros(m, n) | ones(m, n)
    ones([m, n]) | eye(2*n - m + 1) | eye(2^m) | sparse(A) | full(A) | uint8(A) | int16(-A)
    logical(mod(A, 2)) | reshape(f, m, n) | reshape(f, n, m)' | reshape(A, m, n) | reshape(A, n, m)
    reshape(A, [n m]) | reshape(A', 1, m*n) | mod([1 7; 2 1; 3 0], 3) | mod([10; 11], 3)
"""
OCTAVE_TRAPS = """
    vertcat([A, B]) | horzcat([A; B]) | vertcat([u, v]) | logical(A) | uint8(-A) | -uint8(A)
    mod(-uint8(A), 2) | int8([1 200]) | mod(3, A) | ones(n) | zeros(n) | reshape(A, [], m)
    reshape(A, -1, m) | sparse(m, n) | S^T | [A - B] | [A-B] | eye(2^1^2) | A * S | A .* B
"""
GAP = """
    A * One(F) | One(F) * A | A * Z(q) | Z(q)^2 * A | A * Z(q)^0 | -A * Z(q) | A * (Z(q) + One(F))
    A * PrimitiveRoot(F) | A * PrimitiveElement(F) | A * (Z(q) * Z(q)) | [u, v] * One(F)
    TransposedMat(A) * One(F) | TransposedMat([u, v]) * Z(q) | IdentityMat(n, F) | NullMat(m, n, F)
    IdentityMat(n) * Z(q) | ImmutableMatrix(F, A * Z(q)) | Matrix(F, A * Z(q)) | ZeroMatrix(F, m, n)
    IdentityMatrix(F, n) | IdentityMat(n, GF(p, d)) | A * (Z(q) - One(F))
"""
GAP_TRAPS = """
    ImmutableMatrix(q, A * Z(q)) | IdentityMat(m, n) * Z(q) | [A, B] * Z(q) | A * Z(GF(GF(p), 3))
    A * PrimitiveRoot(GF(GF(p), 3)) | Matrix(F, f * Z(q), n) | A * Z(q)^-1 | A * (-Z(q))
"""


def forms(text):
    return re.split(r" \| |\s*\n\s*", text.strip())


def values(seed, bound=3):
    """The variables of the forms."""
    generator = np.random.default_rng(seed)
    m, n = [(2, 3), (3, 4), (3, 3)][seed % 3]
    shapes = {"A": (m, n), "B": (m, n), "S": (n, n), "u": n, "v": n, "f": m * n}
    arrays = {name: generator.integers(bound, size=shape) for name, shape in shapes.items()}
    return {"m": m, "n": n, "T": 2} | {name: array.tolist() for name, array in arrays.items()}


def nested(known, seed, count):
    """Forms with other forms in place of A."""
    chance, outer = Random(seed), [form for form in known if re.search(r"\bA\b", form)]
    pairs = [(chance.choice(outer), chance.choice(known)) for _ in range(count)]
    return [re.sub(r"\bA\b", f"({inner})", form) for form, inner in pairs]


def ours(script):
    """G and the order of its field, or None if the script is refused."""
    try:
        [document] = read(script, Flags())
    except InputError:
        return None
    return (document.tables["G"].values, document.field) if "G" in document.tables else None


def compare(script, theirs, must_be_read):
    """``theirs`` is None if the language refuses the script too, and then anything will do."""
    found = ours(script)
    assert not must_be_read or (found and theirs is not None), script
    if found and theirs is not None:
        matrix, order = found
        if "-" in script.rpartition("G =")[2]:  # A sign is worked out in the field.
            matrix, theirs = (np.asarray(each, int) % (order or 2) for each in (matrix, theirs))
        assert matrix.tolist() == np.atleast_2d(theirs).tolist(), script


@pytest.mark.parametrize("seed", range(3))
def test_numpy(seed):
    known = forms(NUMPY)
    start = "".join(
        f"{name} = np.array({value})\n" if isinstance(value, list) else f"{name} = {value}\n"
        for name, value in values(seed).items()
    )
    in_numpy = [form for form in known if not re.search("galois|sparse|matrix", form)]
    for form in known + forms(NUMPY_TRAPS) + nested(in_numpy, seed, 100):
        script, names = f"{start}G = {form}", {"np": np, "sparse": scipy.sparse, "galois": galois}
        try:
            with warnings.catch_warnings(action="ignore"):
                exec(script, names)
            theirs = names["G"].toarray() if "sparse" in form else np.asarray(names["G"])
        except (TypeError, ValueError, AttributeError):
            theirs = None
        compare(script, theirs, form in known)


def test_octave(tmp_path):
    known, cases = forms(OCTAVE), []
    for seed in range(3):
        start = ""
        for name, value in values(seed).items():
            rows = "; ".join(" ".join(map(str, row)) for row in np.atleast_2d(value))
            start += f"{name} = [{rows}];\n" if isinstance(value, list) else f"{name} = {value};\n"
        for form in known + forms(OCTAVE_TRAPS) + nested(known, seed, 100):
            cases.append((f"{start}G = {form}{';' if seed else ''}", form in known))
    show = "printf('@[%d, [%s0]]\\n', columns(G), sprintf('%d,', full(double(G))'));"
    runs = (f"try\n{script}\n{show}\ncatch\ndisp('@null')\nend\n" for script, _ in cases)
    (path := tmp_path / "cases.m").write_text("".join(runs))
    printed = output_of(program("octave-cli", "octave"), "--norc", "--no-history", "--quiet", path)
    for (script, is_known), line in zip(cases, re.findall("@(.*)", printed), strict=True):
        answer = json.loads(line)
        compare(script, answer and np.reshape(answer[1][:-1], (-1, answer[0])), is_known)


def test_gap(tmp_path):
    known, cases = forms(GAP), []
    for seed, (p, d) in enumerate([(2, 1), (5, 1), (2, 3), (3, 2)]):
        start = "".join(f"{name} := {value};;\n" for name, value in values(seed, p).items())
        for form in known + forms(GAP_TRAPS):
            script = f"F := GF(q);;\n{start}G := {form};;"
            for name, value in {"q": p**d, "p": p, "d": d}.items():
                script = re.sub(rf"\b{name}\b", str(value), script)
            cases.append((script, form in known))
    show = """
        SetPrintFormattingStatus("*stdout*", false);;
        Number1 := function(x)
            local K;
            K := GF(Size(F));
            if not x in K then return -1; fi;
            return ValuePol(IntVecFFE(Coefficients(CanonicalBasis(K), x)), Characteristic(K));
        end;;
        Show := function()
            local rows;
            rows := G;
            if not IsList(rows) then rows := Unpack(rows); fi;
            if IsList(rows) and IsList(rows[1]) then rows := List(rows, r -> List(r, Number1)); fi;
            Print("@", rows, "\\n");
        end;;
    """
    runs = "".join(f'G := "null";;\n{script}\nShow();\n' for script, _ in cases)
    printed = output_of(program("gap", "gap-core"), "-q", "-A", "-T", input=show + runs)
    for (script, is_known), line in zip(cases, re.findall("@(.*)", printed), strict=True):
        compare(script, json.loads(line), is_known)


ROWS = [[1, 0, 0, 0, 1, 1, 0], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
FLAT = ", ".join(str(row)[1:-1] for row in ROWS)
MATLAB = "; ".join(" ".join(map(str, row)) for row in ROWS)


@pytest.mark.parametrize(
    "script",
    [
        f"import numpy as np\nflat = [{FLAT}]\nG = np.reshape(flat, (4, 7))",
        f"A = [{MATLAB}];\nG = reshape(A, 4, 7);",
        f"A <- matrix(c({FLAT}), 7)\nG <- matrix(t(A), 4, ncol = 7)",
        f"G = matrix(c({FLAT}), 7, nrow = 4, byrow = T)",
        f"G = matrix([{FLAT}], nrows=4)",
        f"G = matrix(GF(2), {ROWS[:2]}).stack(matrix(GF(2), {ROWS[2:]}))",
        "".join(f"g{i} = vector(GF(2), 7, {row})\n" for i, row in enumerate(ROWS))
        + "G = matrix(GF(2), [g0, g1, g2, g3]);",
        f"F := GF(2);\nLinearCode(Matrix(F, 7, [{FLAT}]));",
    ],
)
def test_the_hamming_code_however_it_is_shaped(script):
    assert ours(script)[0].tolist() == ROWS
    parameters = read_one(script).check().require()
    assert [parameters[name] for name in ("length", "dimension", "distance")] == [7, 4, 3]


@pytest.mark.parametrize(
    "script",
    [
        f"from numpy import *\nG = reshape([{FLAT}], [4, 7])",
        f"G = reshape([{FLAT}], (4, 7))",
        f"G = Matrix([{FLAT}])",
        f"G <- matrix(c({FLAT}))",
        f"G <- matrix(c({FLAT}), nrow = 4, byrow = 1)",
        f"G = matrix(GF(2), 7, 4, {ROWS})",
        f"C = LinearCode(matrix(GF(2), {ROWS}), 4)",
        f"F<w> := ext<GF(2) | 3>;\nG := Matrix(F, {ROWS});",
        f"GF = galois.GF(order_of(x))\nG = GF({ROWS})",
        f"P = [{MATLAB}];\nI = fliplr(eye(4));\nG = [I P];",
        "k = 4\nk += 1\nG = np.eye(k)",
        "G(1,:) = [1 0 1];\nG(2,:) = [0 1 1];\nG(1,:) = [1 1 1];",
    ],
)
def test_what_cannot_be_vouched_for_is_refused(script):
    assert ours(script) is None
