"""No script ends in a traceback, or works without bounds."""

import re
import tracemalloc
from contextlib import suppress
from random import Random

import pytest

from parityforge.base.errors import InputError
from parityforge.formats import limits
from parityforge.formats.flags import Flags
from parityforge.formats.parsing.matrices import read
from parityforge.formats.parsing.script.call import Call
from parityforge.formats.parsing.script.functions import _FUNCTIONS
from tests.formats.samples import read_one, refusal

NAMES = """
    array astype uint8 tolist DataFrame csr_matrix matrix Matrix ImmutableMatrix vector GF gf GF2
    ext Zmod MatrixSpace One gen PrimitiveRoot mod eye identity zeros ones hstack vstack stack
    augment concatenate vertcat cbind c_ t transpose block reshape LinearCode CheckMatCode c F M
""".split()  # noqa: SIM905
ARGUMENTS = [
    *("0", "1", "2", "3", "-1", "-2", "6", "65537", "9999999", "Z(4)", "-Z(3)", "x", "'a'", "I"),
    *("A", "u", "F", "M", "GF(4)", "[]", "()", "[[]]", "[1,0]", "(2,3)", "[A]", "[A,u]", "[u,u]"),
    *("[[A],[A]]", "[1 0; 1]", "[F]", "[x]", "[0x1F]", "[1,\n?]", "[99999999999, 1]", "bool"),
    *("zeros(0,0)", "zeros(2,0)", "zeros(0,2)", "LinearCode(A)", "[LinearCode(A)]", "[2,[A]]"),
]
KEYS = ["axis", "order", "nrow", "ncols", "byrow", "shape", "modulus", "dtype", "k"]
STARTS = ["", "import numpy\n", "B = [1 0];\n", "n := 2;\n", "n <- 2\n"]
VARIABLES = "A = [[1,0,1],[0,1,1]]\nu = [1,1,0]\nF = GF(3)\nM = MatrixSpace(F, 2, 3)\n"


def wrong_call(chance, name):
    arguments = chance.choices(ARGUMENTS, k=chance.choice([0, 1, 1, 1, 2, 2, 3, 4]))
    if chance.random() < 0.3:
        arguments.append(f"{chance.choice(KEYS)}={chance.choice(ARGUMENTS)}")
    owner = chance.choice(["", "", "", "np.", f"({chance.choice(ARGUMENTS)})."])
    call = f"{owner}{name}({', '.join(arguments)})"
    other = chance.choice(ARGUMENTS)
    around = [f"{other} {sign} {call}" for sign in "+-*!%"] + [f"{call} {s} {other}" for s in "*^%"]
    return chance.choice([call] * 12 + around + [f"-{call}", f"{call}'", f"[{call}; {other}]"])


def wrong_script(chance, name):
    target = chance.choice(["G = ", "G = ", "X := ", "K<w> := ", "", "G^T = ", "int G[2][3] = "])
    end = chance.choice(["", "", "\nG := [[1,1]];", "\nH = X"])
    return f"{chance.choice(STARTS)}{VARIABLES}{target}{wrong_call(chance, name)};{end}"


def test_every_function_is_fuzzed():
    keys = [Call(name, [], {}, None).key for name in NAMES]
    fuzzed = {f for names, f in _FUNCTIONS.items() if any(re.fullmatch(names, k) for k in keys)}
    assert fuzzed == set(_FUNCTIONS.values())


@pytest.mark.parametrize("name", NAMES)
def test_wrong_arguments_raise_nothing_but_a_refusal(name):
    chance = Random(name)
    for _ in range(25):
        with suppress(InputError):
            assert read(wrong_script(chance, name), Flags())


def test_a_field_without_arguments_is_refused_or_passed_over():
    assert read_one("F := ext(); G := [[1,1]];".replace("; ", ";\n")).code.length == 2
    assert "line 1 holds 'ext'" in refusal("F := ext(); G := [[1,1]];")


def test_the_memory_of_a_script_is_limited():
    script = "".join(f"A{number} = ones(8000,8000);\n" for number in range(200))
    tracemalloc.start()
    try:
        message = refusal(script)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "line 5" in message
    assert "256 MiB" in message
    assert peak < 1.05 * limits.MAX_COMPUTED_BYTES


@pytest.mark.parametrize(
    "step",
    [
        "-A",
        "[A A]",
        "mod(A, 2)",
        "A * Z(2)",
        "reshape(A, 50, 200)",
        "I_100",
        "uint8(A)",
        "W'",
        "GF(257)",
    ],
)
def test_the_work_of_a_script_is_limited_though_it_keeps_nothing(step, monkeypatch):
    monkeypatch.setattr(limits, "MAX_COMPUTED_BYTES", 2**19)
    start = f"A = ones(100, 100);\nW = [{'; '.join(['1 0 1'] * 30)}];\n"
    assert read(f"{start}B = {step};\nG = [1 1];", Flags())
    assert "the limit of" in refusal(start + f"B = {step};\n" * 100 + "G = [1 1];")
