"""The decoders for bursts, symbols, shapes and their mixes."""

import re
from collections import Counter
from functools import cache
from itertools import combinations, count, product

import numpy as np
import pytest

from parityforge import FaultModel, LinearCode, PartitionedCode, export_code, fault_counts
from parityforge.algebra.field import Field
from parityforge.algebra.linear import null_space
from parityforge.constructions.linear.polynomial import polynomial_code
from parityforge.formats.codegen.error_patterns import as_number
from parityforge.formats.export import omissions
from tests.formats.codegen.codes import hsiao, shortened
from tests.formats.codegen.hardware import (
    assert_passes_bench_linters_and_proof,
    changed,
    comments,
    outcomes,
    proof,
)
from tests.formats.samples import construct


def drawn(length, checks, masks=(), **faults):
    """The first of some seeded matrices that keeps the promise. A mask is given by its cells."""
    masking = np.array([np.isin(np.arange(length), cells) for cells in masks], dtype=np.uint8)
    allowed = null_space(masking.reshape(-1, length).astype(np.uint8))
    for seed in count():
        check = np.random.default_rng(seed).integers(2, size=(checks, len(allowed))) @ allowed % 2
        code = LinearCode.from_check(check)
        if masks:
            free = code.matrix("G")[:, [cells[0] for cells in masks]]
            generator = null_space(free.T) @ code.matrix("G") % 2
            code = PartitionedCode.from_generators(generator, masking)
        code = code.with_promise(FaultModel.asked(**faults))
        if code.check().valid:
            return code


def reed_solomon(*sizes):
    return construct("reed-solomon", "reed-solomon", *sizes)


CODES = {
    "burst": lambda: polynomial_code(15, "0o171").with_promise(FaultModel.asked(burst=3)),
    "symbol, the last short": lambda: drawn(17, 8, symbol_bits=3, correct_symbols=1),
    "symbol detected": lambda: drawn(14, 8, symbol_bits=4, detect_symbols=1),
    "shapes": lambda: drawn(16, 9, correct_shapes="101,1101", detect_shapes="111"),
    "one shape": lambda: drawn(14, 7, correct_shapes="1001"),
    "a shape and no single error": lambda: drawn(10, 6, correct=0, correct_shapes="11"),
    "mix": lambda: drawn(16, 11, burst=2, symbol_bits=4, correct_symbols=1, correct_shapes="10001"),
    "two errors and a burst": lambda: drawn(15, 11, correct=2, burst=4),
    "locators and a burst": lambda: shortened(construct("linear", "bch", 63, 7), 24).with_promise(
        FaultModel.asked(2, burst=3)
    ),
    "stuck cells and a symbol": lambda: drawn(16, 8, [range(16)], symbol_bits=3, correct_symbols=1),
    # Errors in two windows, or within one, differ by a mask and so share a syndrome.
    "light masks and a burst": lambda: drawn(16, 8, [(1, 2, 9, 10), (13, 14), (5,)], burst=2),
    "reed-solomon": lambda: reed_solomon(6, 4, 8),
    "reed-solomon, two detected": lambda: reed_solomon(6, 3, 8),
    "reed-solomon, two corrected": lambda: reed_solomon(6, 2, 8),
    "linear over gf4": lambda: LinearCode.from_check(
        [[1, 1, 1, 1, 0], [1, 2, 3, 0, 1]], Field.of(4)
    ),
}


@cache
def design(name, **options):
    code = hsiao(13, 6) if name == "hsiao 19" else CODES[name]()
    return code, export_code(code, "verilog", prefix="ecc", **options).decode()


@pytest.mark.parametrize("name", CODES)
def test_each_kind_passes_its_bench_the_linters_and_its_proof(tmp_path, name):
    text = design(name)[1]
    assert "module ecc_decoder" in text
    assert_passes_bench_linters_and_proof(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        # Each leaves single errors corrected, or touches a single syndrome.
        ("burst", r"in_4_to_6 = ", r"\g<0>syndrome != {cells[4, 6]} && "),
        ("symbol, the last short", r"in_15_16 = ", r"\g<0>syndrome != {cells[15, 16]} && "),
        ("symbol detected", r"known = ", r"\g<0>syndrome == {cells[4, 5, 6, 7]} || "),
        ("shapes", r"flips\[15\] = ", r"\g<0>syndrome != {cells[12, 13, 15]} && "),
        ("mix", r"flips\[0\] = ", r"\g<0>syndrome != {cells[0, 4]} && "),
        ("stuck cells and a symbol", r"flips\[7\] = ", r"\g<0>syndrome != {cells[6, 7, 8]} && "),
        ("light masks and a burst", r"(first_in_9_10 = in_9_10).*;", r"\1;"),
        ("reed-solomon", r"(sum_\w+ = sum_\w+ \^ sum_\w+);", r"\1 ^ syndrome[1];"),
    ],
)
def test_the_proof_fails_a_changed_bit(tmp_path, name, right, wrong):
    code, text = design(name)
    check = code.matrix("H")

    def syndrome(found):
        cells = [int(cell) for cell in found[1].split(",")]
        return str(as_number(check[:, cells].sum(axis=1) % 2))

    wrong = re.sub(r"\{cells\[(.*)\]\}", syndrome, wrong)
    result = proof(tmp_path, changed(text, "corrector", right, wrong))
    assert "proof did fail" in result.stdout + result.stderr


def errors_in_class(name, length, bits):
    """As numbers, and without the library's own lists."""
    if found := re.fullmatch(r"(\d) (error|symbol)s?", name):
        bits = 1 if found[2] == "error" else bits
        symbols = [
            [value << first for value in range(1, 2 ** min(bits, length - first))]
            for first in range(0, length, bits)
        ]
        chosen = combinations(symbols, int(found[1]))
        return [sum(values) for some in chosen for values in product(*some)]
    if found := re.fullmatch(r"burst of (\d)", name):
        shapes = range(1, 2 ** int(found[1]), 2)
    else:
        shapes = [int(name.removeprefix("shape ")[::-1], 2)]
    return [s << first for s in shapes for first in range(length - s.bit_length() + 1)]


@pytest.mark.parametrize(
    ("name", "strict"),
    [
        ("hsiao 19", False),
        ("hsiao 19", True),
        ("burst", False),
        ("shapes", False),
        ("mix", False),
        ("light masks and a burst", False),
        ("reed-solomon", False),
    ],
)
def test_simulating_every_pattern_gives_the_counts_of_analyze_faults(tmp_path, name, strict):
    code, text = design(name, no_bench=True)
    counts, bits = fault_counts(code, strict=strict), code.field.degree
    classes = [row for row in counts.classes if row.name[0].isdigit() or row.name[:2] in "bu sh"]
    assert len(classes) >= 10
    errors = {
        row.name: errors_in_class(row.name, counts.length, counts.symbol_bits) for row in classes
    }
    every = sorted({error for some in errors.values() for error in some})
    symbols = np.arange(1, code.dimension + 1) % code.field.order
    message, word = (
        sum(int(symbol) << bits * place for place, symbol in enumerate(row))
        for row in (symbols, code.encode(symbols).words[0])
    )
    parameters = "#(.STRICT(1'b1))" if strict else ""
    found = outcomes(tmp_path, text, [word ^ e for e in every], code.dimension * bits, parameters)
    verdicts = {
        error: "flagged" if flags[1] == "1" else "corrected" if read == message else "silent"
        for error, (read, flags) in zip(every, found, strict=True)
    }
    for row in classes:
        seen = Counter(verdicts[error] for error in errors[row.name])
        assert row[1:] == (seen.total(), seen["corrected"], seen["flagged"], seen["silent"]), row


@pytest.mark.parametrize("options", [{}, {"invert": True}, {"invert": True, "address_bits": 3}])
def test_the_triple_errors_in_the_comment_are_those_of_the_file(tmp_path, options):
    text = design("hsiao 19", no_bench=True, **options)[1]
    said = re.search(r"the (\d+) triple errors it flags (\d+)\..* that (\d+) of", comments(text))
    word = int(re.search(r"19'h(\w+) are stored inv", comments(text))[1], 16) if options else 0
    words = [word ^ error for error in errors_in_class("3 errors", 19, 1)]
    address = 0 if "address_bits" in options else None
    flagged = [
        sum(flags == "01" for _, flags in outcomes(tmp_path, text, words, 13, choice, address))
        for choice in ("", "#(.STRICT(1'b1))")
    ]
    assert [len(words), *flagged] == [int(number) for number in said.groups()]


def test_a_reed_solomon_code_with_too_many_windows_is_told_to_correct_one_symbol():
    code = reed_solomon(20, 12, 32)
    [omission] = omissions(export_code(code, "verilog", no_bench=True))
    assert "4,845 sets of cells" in omission
    assert "--correct 1" in omission
    assert omissions(export_code(code, "verilog", correct=1, no_bench=True)) == []
