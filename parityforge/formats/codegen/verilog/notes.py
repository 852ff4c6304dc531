"""What a file's comments say of its design, a paragraph at a time."""

from parityforge.base.wording import counted
from parityforge.constructions.array_code import ArrayCode
from parityforge.formats.codegen.error_patterns import in_words
from parityforge.formats.codegen.verilog.address import Folding
from parityforge.formats.codegen.verilog.assignments import literal
from parityforge.formats.codegen.verilog.design import Design
from parityforge.formats.request import ExportRequest

_DEAD = ("all-zero", "all-one")


def of_file(request: ExportRequest, design: Design) -> list[str]:
    """The order of the bits, and what inversion and the address do to them."""
    code, bits = request.code, request.code.field.degree
    notes = ["Bit j of a word is column j of the code's matrices."]
    if isinstance(code, ArrayCode):
        notes[0] += f" So cell i of array column j is bit j * {code.rows} + i."
    elif bits > 1:
        notes = [
            f"Symbol j of a word, message or syndrome is bits {bits} j to {bits} j + {bits - 1}, "
            "lowest power of x first. In a word it is column j of the code's matrices."
        ]
    if design.inverted.any():
        notes.append(f"The bits {literal(design.inverted)} are stored inverted. {_dead(design)}")
    if design.folding is not None:
        notes.append(_addresses(design.folding))
    return notes


def of_decoder(design: Design, triples: dict[str, int] | None, *, is_exact: bool) -> list[str]:
    """Its promise, its parameters and its further ports."""
    notes = [
        f"It {in_words(design.model)}, in data bits and check bits alike.",
        "Where `uncorrectable` is set, the message is not to be used.",
    ]
    if triples:
        notes.append(
            "As is usual for a Hsiao code, an odd number of errors passes for one: of the "
            f"{triples['total']:,} triple errors it flags {triples['default']:,}. "
            "STRICT = 1 spends gates to flag every syndrome that is no single error's, and with "
            f"that {triples['strict']:,} of the triple errors."
        )
    elif design.has_strict:
        notes.append("With STRICT = 0 it takes fewer gates, and any odd number of errors for one.")
    if design.has_strict and is_exact:
        notes.append("Only the syndrome of a single error flips a cell.")
    if "position" in design.ports:
        notes.append("`position` has a one for each cell that is corrected.")
    if design.stages:
        notes.append(
            "It takes a word at each rising edge of `clk`. The results follow "
            f"{counted(len(design.stages), 'cycle')} later, and count only while `valid_out` is "
            "set. `rst_n` clears the valid bits at once. "
            "A REGISTER parameter of 0 takes its stage out."
        )
    return notes


def address_warnings(design: Design) -> list[str]:
    """That the address has too few syndromes to give each of its bits another."""
    if design.folding is None or design.folding.wrong_bits >= min(2, design.folding.bits):
        return []
    advice = "; without inversion it may have more" if design.dead else ""
    return [
        f"its spare syndromes tell only {2 ** len(design.folding.span):,} classes of addresses "
        f"apart, so two wrong address bits can pass unnoticed{advice}"
    ]


def _dead(design: Design) -> str:
    sentences = []
    if design.dead:
        names = " and the ".join(_DEAD[level] for level in design.dead)
        where = " at every address" if design.folding else ""
        sentences.append(f"The {names} word {'are' if design.dead[1:] else 'is'} flagged{where}.")
    for level, name in enumerate(_DEAD):
        if level not in design.dead:
            sentences.append(f"The {name} word may pass for data.")
    return " ".join(sentences)


def _addresses(folding: Folding) -> str:
    dimensions, bits = folding.parities.shape
    text = (
        f"An address of {counted(bits, 'bit')} is folded into the checks, and is not stored. "
        "A word without errors that is read at a wrong address is never taken for a corrected one. "
    )
    if dimensions == bits:
        text += "It is always flagged."
    else:
        sure = [f"up to {folding.wrong_bits}"] if folding.wrong_bits > 1 else []
        sure += ["any odd number of"] if folding.flags_odd else []
        masks = ", ".join(literal(row) for row in folding.parities)
        text += (
            f"It is flagged if {' or '.join(sure)} address bits are wrong, and in general exactly "
            f"if the two addresses differ in their parity under one of the masks {masks}. So "
            f"{2 ** (bits - dimensions) - 1:,} of the {2**bits - 1:,} wrong addresses pass "
            "unnoticed."
        )
    return f"{text} Nothing is promised for a wrong address together with errors in the word."
