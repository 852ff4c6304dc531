"""The tables and worked examples of Heegard 1983."""

import csv

import numpy as np
import pytest

from parityforge.algebra.field import BINARY, Field
from parityforge.algebra.linear import product, rank
from parityforge.algebra.polynomials import zeros_of
from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.constructions.partitioned.bounds.upper import length_bound
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.heegard import published_rows
from parityforge.constructions.partitioned.published.cyclic import (
    partitioned_bch,
    partitioned_cyclic,
)
from parityforge.constructions.partitioned.shape import Demand
from tests.constructions.partitioned.reference import matrix
from tests.support.codewords import all_vectors
from tests.support.outside import shared_file

ROWS = published_rows()


def test_the_rows_are_those_of_the_paper():
    names = ("q", "n", "k", "l", "r", "delta0", "delta1")
    with shared_file("heegard-tables.csv").open() as stream:
        printed = [(r["table"], *(int(r[name]) for name in names)) for r in csv.DictReader(stream)]
    ours = [
        (r.source.split()[-1], r.order, r.length, r.dimension, r.masking, r.redundancy, r.d0, r.d1)
        for r in ROWS
    ]
    assert sorted(ours) == sorted(printed)


def test_there_are_214_rows():
    assert len(set(ROWS)) == 214


def papers_roots(row):
    """The paper's (i, j), with j the greatest exponent of the run of h0."""
    if row.order == 3:  # Table II lists its polynomials.
        return (1 if row.d1 == 4 else 0), row.d0 + 2
    return 1 - (row.d1 + 1) % 2, 0 if row.d0 % 2 == 0 else row.length - 1


@pytest.mark.parametrize("source", sorted({row.source for row in ROWS}))
def test_every_row_is_rebuilt(source):
    for row in (row for row in ROWS if row.source == source):
        n, field, (i, j) = row.length, Field.of(row.order), papers_roots(row)
        code = partitioned_bch(n, row.d1, row.d0, row.order, first_root=i, masking_root=j)
        assert (*code.shape, code.redundancy) == (n, row.dimension, row.masking, row.redundancy)
        g, h0 = (zeros_of(np.array(code.definition()[name]), n, field) for name in ("g", "h0"))
        assert g >= {i + step for step in range(row.d1 - 1)}
        assert h0 >= {(j - step) % n for step in range(row.d0 - 1)}
        assert partitioned_bch(n, row.d1, row.d0, row.order).dimension >= row.dimension
        if n <= 63:
            parameters = code.check().require()
            assert parameters["d1"] >= row.d1
            assert parameters["d0"] >= row.d0


def test_the_example_of_the_introduction():
    code = PartitionedCode.from_generators(matrix("1000111 0100011 0010101"), matrix("1111111"))
    assert code.matrix("H").tolist() == matrix("1011100 1101010 1110001").tolist()
    assert code.matrix("G1_inverse").tolist() == matrix("1001000 0101000 0011000").tolist()
    assert (code.d1().to_json(), code.d0().to_json()) == (3, 2)
    stored = code.encode([1, 1, 0], [-1, -1, 1, -1, -1, -1, -1]).words
    assert stored.tolist() == [[0, 0, 1, 1, 0, 1, 1]]
    assert code.decode([0, 0, 1, 0, 0, 1, 1]).messages.tolist() == [[1, 1, 0]]


def test_the_example_of_section_two():
    g1 = matrix("""100000000001100 010000000000110 001000000000011
                   000100000001101 000010000001010 000001000000101""")
    g0 = matrix("""110010100001110 011001010000111 011110001001101
                   101111000100110 100101000011101""")
    code = PartitionedCode.from_generators(g1, g0)
    parameters = code.check().require()
    assert (code.shape, parameters["d1"], parameters["d0"]) == ((15, 6, 5), 3, 4)
    assert parameters["defects_and_errors"][0] == [3, 1]
    assert code.systematic() == code
    check = matrix("100110101111000 110101111000100 011010111100010 001101011110001")
    assert code.matrix("H").tolist() == check.tolist()
    inverse = matrix("""100000100110000 010000111000000 001000011100000
                        000100001110000 000010101100000 000001010110000""")
    assert code.matrix("G1_inverse").tolist() == inverse.tolist()


def test_the_factors_of_section_three():
    def g(length, zero, order):
        return partitioned_cyclic(length, (zero,), field=order).definition()["g"]

    binary = [[1, 1], [1, 1, 0, 0, 1], [1, 1, 1, 1, 1], [1, 1, 1], [1, 0, 0, 1, 1]]
    assert [g(15, zero, 2) for zero in (0, 1, 3, 5, 7)] == binary
    ternary = [[2, 1], [2, 2, 1], [1, 0, 1], [1, 1], [2, 1, 1]]
    assert [g(8, zero, 3) for zero in (0, 1, 2, 4, 5)] == ternary


def test_splitting_the_defects_between_encoder_and_decoder_saves_cells():
    # Section V: 18 cells if the decoder has both defects, 17 if the encoder has, 16 if split.
    assert next(n for n in range(11, 30) if least_redundancy(n, 5, 2) <= n - 10) == 18
    assert length_bound(10, Demand(2, 3, 3)).values["section V"] == 17

    check = matrix("""1111110000110000 1110001110101000 1001101101100100
                      0101011011100010 0010110111100001""")
    g1 = np.hstack([np.eye(10, 11, dtype=int), check[:, :10].T])
    code = PartitionedCode.from_generators(g1, np.ones((1, 16)))
    assert rank(np.vstack([check, code.matrix("H")])) == 5
    assert not product(code.matrix("G0"), check.T, BINARY).any()
    assert (code.shape, code.d1().to_json(), code.d0().to_json()) == ((16, 10, 1), 4, 2)
    cases = np.array(
        [(*cells, *bits) for cells in all_vectors(3, 16) for bits in all_vectors(2, 2)]
    )
    masked, erased, wrong, first, second = cases.T
    rows = np.arange(len(cases))
    messages = np.random.default_rng(0).integers(2, size=(len(cases), 10))
    defects = np.full((len(cases), 16), -1)
    defects[rows, masked] = first
    words = code.encode(messages, defects).words
    words[rows, masked] = first
    words[rows, erased] = second
    words[rows, wrong] ^= 1
    assert np.array_equal(code.decode(words, np.eye(16, dtype=bool)[erased]).messages, messages)
