"""Codes of every family, and short ways to read a file's content."""

import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from parityforge.base.errors import InputError
from parityforge.constructions.array.code import MatrixArrayCode
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.registry import family
from parityforge.formats.export import export_code
from parityforge.formats.reading.user_files import read_codes

HAMMING = "1 0 1 0 1 0 1\n0 1 1 0 0 1 1\n0 0 0 1 1 1 1\n"

HOSTILE = (
    '=1+1,"*/ ??/\n#error\r\nError("x");\\input{/none} ^^M `define $x^$ </svg><script>'
    "\u202e\0 漢字 100%25 \\"
)
"""A name that would be a formula, a command or markup somewhere."""


def construct(family_name, construction, *arguments, **options):
    return family(family_name).constructions()[construction](*arguments, **options)


def random_code(order, length, dimension, seed=0):
    matrix = np.random.default_rng(seed).integers(order, size=(dimension, length))
    matrix[0, -1] = 1
    return LinearCode.from_generator(matrix, order)


def random_partitioned(order, length, dimension, masking, seed=0):
    rows = random_code(order, length, dimension + masking, seed).matrix("G")
    return (
        family("partitioned")
        .code_class(order)
        .from_generators(rows[:dimension], rows[dimension:], order)
    )


SAMPLES = {
    "cyclic": lambda: construct("cyclic", "kappa1", 7),
    "rc": lambda: construct("rc", "rc", 5),
    "array": lambda: MatrixArrayCode.from_generator(construct("rc", "evenodd", 3).matrix("G"), 2),
    "linear": lambda: construct("linear", "hamming", 3),
    "linear-gf9": lambda: random_code(9, 7, 3),
    "partitioned": lambda: construct("partitioned", "partitioned-bch", 15, 3, 3),
    "partitioned-gf4": lambda: random_partitioned(4, 8, 3, 2),
    "partially-stuck": lambda: construct("partially-stuck", "partially-stuck-bch", 15, 4, 4, 1),
    "limited-magnitude": lambda: construct("limited-magnitude", "limited-magnitude", 8, length=7),
    "reed-solomon": lambda: construct("reed-solomon", "reed-solomon", 7, 3),
}


@cache
def sample(name):
    """A code and its checked parameters."""
    code = SAMPLES[name]()
    return code, code.check().require()


def write_export(path, code, format, **options):
    path.write_bytes(export_code(code, format, name=HOSTILE, note=HOSTILE, **options))
    return path


def output_of(*command, **options):
    """What a program prints. It must succeed."""
    options = {"input": "", "capture_output": True, "text": True, "errors": "replace"} | options
    result = subprocess.run(command, **options)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


def rows_of(matrix):
    return "\n".join(" ".join(map(str, row)) for row in matrix)


def read_all(content, **flags):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sample")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_codes(path, **flags)


def read_one(content, **flags):
    [found] = read_all(content, **flags)
    return found


def refusal(content, **flags):
    with pytest.raises(InputError) as caught:
        read_all(content, **flags)
    return str(caught.value)
