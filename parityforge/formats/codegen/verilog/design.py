"""A code with its export options, as the binary matrices that the modules compute."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import index
from typing import Self

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.base.errors import InputError
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.lenient import is_hsiao, is_lenient
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.linear.systematic import SystematicCode
from parityforge.constructions.word_code import WordCode
from parityforge.formats.codegen.common import Encoder, message_reader
from parityforge.formats.codegen.in_bits import binary_matrix, binary_model
from parityforge.formats.codegen.inversion import are_accepted, inverted_cells
from parityforge.formats.codegen.verilog import address
from parityforge.formats.request import ExportRequest, with_a_row

PORTS = ("syndrome", "position")
STAGES = ("input", "syndrome", "output")


@dataclass(frozen=True, eq=False)
class Design:
    """A word is ``message @ generator + mask @ masking + inverted``, and its address's change."""

    generator: Matrix
    masking: Matrix
    check: Matrix
    inverted: Matrix
    ports: tuple[str, ...]
    stages: tuple[str, ...]
    model: FaultModel
    """What the decoder corrects and detects. An array code has no decoder, and an empty model."""
    reader: Matrix | None = None
    """The message of a word is ``(word + inverted) @ reader.T``. An array code has none."""
    locators: Locators | None = None
    dead: tuple[int, ...] = ()
    """Which of 0 and 1, in every cell, make a word that the decoder is sure to flag."""
    folding: address.Folding | None = None

    @classmethod
    def of(cls, request: ExportRequest) -> Self:
        """Or an `InputError` for an option that is misspelt, or that the code cannot take."""
        code, field = request.code, request.code.field
        generator, check, masking, reader = Encoder.of(code)
        generator = binary_matrix(generator.T, field).T
        design = cls(
            generator,
            generator[:0] if masking is None else masking,
            with_a_row(binary_matrix(check, field)),
            inverted_cells(request),
            _chosen("--ports", request.ports, PORTS),
            _chosen("--registers", request.registers, STAGES),
            FaultModel(),
        )
        bits = index(request.address_bits)
        if not 0 <= bits <= address.MOST_ADDRESS_BITS:
            raise InputError(f"--address-bits is 0 to {address.MOST_ADDRESS_BITS}, not {bits}.")
        if not isinstance(code, WordCode):
            if bits:
                raise InputError(
                    "--address-bits is for linear, partitioned and Reed-Solomon codes."
                )
            return design
        if isinstance(code, SystematicCode):
            reader = binary_matrix(message_reader(code), field)
        locators = getattr(code, "locators", None) if field.order == 2 else None
        design = replace(design, model=binary_model(request), reader=reader, locators=locators)
        design = replace(design, dead=_dead_levels(request, design))
        if not bits:
            return design
        dead, even = design.dead_syndromes, design.has_strict
        folding = address.folding(design.check, design.model, bits, dead, even=even)
        return replace(design, folding=folding)

    @property
    def length(self) -> int:
        return int(self.check.shape[1])

    @property
    def has_strict(self) -> bool:
        """Whether the decoder has the parameter STRICT, without which odd errors pass for one."""
        model = self.model
        is_single = model.is_plain and model.adjacent == model.correct == 1 and model.detect <= 2
        return is_single and is_hsiao(self.check)

    @property
    def is_lenient(self) -> bool:
        """Whether it has STRICT, and that is 0 by default."""
        return is_lenient(self.check, self.model)

    @property
    def dead_syndromes(self) -> Matrix:
        """A row for each of ``dead``, at address 0."""
        words = np.array([self.inverted, 1 - self.inverted])[list(self.dead)]
        return product(words, self.check.T)

    @property
    def address_changes(self) -> Matrix:
        """A row for each address bit: what it adds to the word."""
        if self.folding is None or self.reader is None:
            return self.generator[:0]
        return address.changes(self.check, self.reader, self.folding.syndromes).T

    @property
    def address_syndromes(self) -> Matrix:
        """A column for each address bit: what it adds to the syndrome."""
        return self.check[:, :0] if self.folding is None else self.folding.syndromes

    def offset(self, matrix: Matrix) -> Matrix:
        """What the inverted bits add to ``matrix @ word``."""
        return product(matrix, self.inverted[:, None])[:, 0]


def _dead_levels(request: ExportRequest, design: Design) -> tuple[int, ...]:
    """A user's mask gets no gates of its own, so that the decoder can equal the one it replaces."""
    if request.invert_mask is None:
        return (0, 1) if request.invert else ()
    words = np.array([design.inverted, 1 - design.inverted])
    passes = are_accepted(request, words)
    if design.has_strict:
        passes |= product(words, design.check.T).sum(axis=1) % 2 == 1
    return tuple(np.flatnonzero(~passes).tolist())


def _chosen(flag: str, given: str | Sequence[str], known: tuple[str, ...]) -> tuple[str, ...]:
    """The names of an option's list, in the order of ``known``.

    >>> _chosen("--registers", "output, input", STAGES)
    ('input', 'output')
    """
    names = [name.strip() for name in given.split(",")] if isinstance(given, str) else list(given)
    for name in names:
        if name not in known:
            raise InputError(f"{flag} takes any of {','.join(known)}, not {str(name)[:60]!r}.")
    return tuple(name for name in known if name in names)
