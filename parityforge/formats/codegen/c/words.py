"""The functions of a linear, partitioned or Reed-Solomon code."""

from typing import Any

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.constructions.code import Code
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.systematic import SystematicCode
from parityforge.formats.codegen.c.corrector import Corrector
from parityforge.formats.codegen.c.packed_map import limbs, packed_map, packed_rows
from parityforge.formats.codegen.common import Encoder, message_reader
from parityforge.formats.codegen.error_patterns import in_words, promise_of
from parityforge.formats.codegen.inversion import inverted_cells
from parityforge.formats.request import ExportRequest, with_a_row


def template_values(request: ExportRequest) -> dict[str, Any]:
    """What words.h.j2 needs."""
    code, encoder = request.code, Encoder.of(request.code)
    order, inverted = code.field.order, inverted_cells(request)
    wanted = Corrector(
        encoder.check,
        code.field,
        promise_of(request),
        getattr(code, "locators", None),
        order - 1,
        order == 2,
    )
    corrector, omitted = _within_reach(wanted)
    values = {
        "functions": "c/words.h.j2",
        "omitted": omitted,
        "length": encoder.check.shape[1],
        "dimension": len(encoder.generator),
        "partitioned": encoder.masking is not None,
        "information": code.information_set if isinstance(code, SystematicCode) else None,
        "does": in_words(corrector.promise),
        "corrector": corrector.template_values(inverted if corrector.packed else None),
    }
    return values | (_packed(code, inverted) if corrector.packed else {})


def _within_reach(wanted: Corrector) -> tuple[Corrector, list[str]]:
    """Where the whole promise would take too long, fewer errors are corrected and more detected."""
    corrector, errors, detect = wanted, wanted.promise.correct, wanted.promise.detect
    while corrector.method is None:
        fewer = corrector.promise.correct - 1
        corrector = wanted._replace(promise=FaultModel(fewer, errors + detect - fewer))
    if corrector is wanted:
        return wanted, []
    return corrector, [
        f"the correction of more than {corrector.promise.correct} of the {errors} errors, "
        "as no locators reach so far and a search would take too long"
    ]


def _packed(code: Code, inverted: Matrix) -> dict[str, Any]:
    generator, check, masking, _ = Encoder.of(code)
    inverse = (
        message_reader(code) if isinstance(code, SystematicCode) else code.matrix("G1_inverse")
    )

    def of_stored_word(matrix: Matrix) -> dict[str, Any]:
        return packed_map(matrix, product(matrix, inverted[:, None])[:, 0])

    return {
        "limbs": {"word": limbs(check.shape[1]), "message": limbs(len(generator))},
        "inverted": np.flatnonzero(inverted).tolist(),
        "maps": {
            "encode": packed_map(generator.T, inverted),
            "syndrome": of_stored_word(with_a_row(check)),
            "message": of_stored_word(inverse),
        },
        "masking": None if masking is None else packed_rows(with_a_row(masking)),
    }
