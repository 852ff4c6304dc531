"""Fault models by their definitions, on errors held as numbers: bit j is cell j."""

import numpy as np


def is_corrected(model, error, length):
    cells = [cell for cell in range(length) if error >> cell & 1]
    return (
        len(cells) <= model.correct
        or cells[-1] - cells[0] < model.burst
        or _symbols(model, cells) <= model.correct_symbols
        or _shape(cells) in model.correct_shapes
    )


def is_detected(model, error, length):
    cells = [cell for cell in range(length) if error >> cell & 1]
    return (
        len(cells) <= model.detect
        or _symbols(model, cells) <= model.detect_symbols
        or _shape(cells) in model.detect_shapes
    )


def _symbols(model, cells):
    return len({cell // model.symbol_bits for cell in cells}) if model.symbol_bits else len(cells)


def _shape(cells):
    return "".join("01"[cell in cells] for cell in range(cells[0], cells[-1] + 1))


def errors_of_model(model, length):
    """The corrected errors, with the empty one, and the others that are detected, as rows."""
    corrected = {e for e in range(2**length) if is_corrected(model, e, length)}
    detected = {e for e in range(2**length) if is_detected(model, e, length)} - corrected
    return rows_of(sorted(corrected), length), rows_of(sorted(detected), length)


def rows_of(errors, length):
    return (np.array(errors, dtype=np.int64)[:, None] >> np.arange(length) & 1).astype(np.uint8)


def keeps(check, corrected, detected):
    powers = 1 << np.arange(len(check))
    known, others = (errors @ check.T % 2 @ powers for errors in (corrected, detected))
    return len(set(known)) == len(known) and not set(known) & set(others)
