"""Syndromes of upward errors, for a base code that corrects more of them than of any errors."""

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.constructions.limited_magnitude.bounds import error_count

MAX_ERRORS = 2**20
"""The most error patterns in a table."""


def has_table(check: Matrix, field: Field, magnitude: int, errors: int) -> bool:
    """Whether a syndrome table can be used, and is small enough.

    It needs a prime field, since only there is a rise in level the same as addition in the field.
    """
    rows, length = check.shape
    small = field.order**rows < 2**63 and error_count(length, magnitude, errors) <= MAX_ERRORS
    return field.degree == 1 and field.order > magnitude + 1 and small


def error_table(check: Matrix, field: Field, magnitude: int, errors: int) -> SyndromeTable:
    """Every error of at most ``errors`` rises of at most ``magnitude``."""
    return SyndromeTable(check, field, Patterns.up_to_weight(check.shape[1], errors, magnitude))
