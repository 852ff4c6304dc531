"""The numbers of Verilog, VHDL and C, and the library functions that equations use."""

import re

from parityforge.formats.parsing.equations.tokens import Language
from parityforge.formats.parsing.equations.words import (
    NotFollowedError,
    Word,
    constant,
    parity,
    word_of,
)

_BASES = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}
_CONVERSION = re.compile(
    r"(to_)?(std_?u?logic_?vector|bit_?vector|std_?u?logic|bit|unsigned|x01)|to_integer|\$unsigned"
)


def literal(text: str, language: Language) -> Word:
    """Such as ``8'h8D``, ``'1``, ``x"8D"``, ``'1'`` or ``0x8Dul``."""
    text = re.sub(r"[_\s]", "", text.lower())
    try:
        if found := re.fullmatch(r"(\d{0,5})'s?([bodh])(\w+)", text):
            word = constant(int(found[3], _BASES[found[2]]))
            return word_of(word.low(int(found[1]))) if found[1] else word
        if re.fullmatch(r"'[01]'?", text):
            return word_of([int(text[1])]) if len(text) == 3 else Word((), 1, int(text[1]))
        if found := re.fullmatch(r'([xb]?)"(\w+)"', text):
            step = 4 if found[1] == "x" else 1
            return word_of(constant(int(found[2], 2**step)).low(step * len(found[2])))
        digits = text.rstrip("ul")
        is_octal = language == "c" and re.fullmatch(r"0\d+", digits)
        value = int(digits, 8 if is_octal else 10 if digits.isdigit() else 0)
    except ValueError:
        raise NotFollowedError from None
    return constant(value, 64 if "l" in text or value >> 32 else 32)


def library_value(name: str, arguments: list[Word], line: int) -> Word:
    """What a function of the language or of its standard library gives."""
    word, name = arguments[0], name.rpartition(".")[2]
    if name in ("resize", "to_unsigned", "conv_std_logic_vector") and len(arguments) == 2:
        return word_of(word.low(arguments[1].number()))
    if len(arguments) > 1:
        raise NotFollowedError
    if _CONVERSION.fullmatch(name):
        return word
    if name == "$clog2":
        return constant((word.number() - 1).bit_length())
    if name == "$bits":
        return constant(len(word.own()))
    if found := re.fullmatch(r"__builtin_(parity|popcount)(l{0,2})", name):
        bit = parity(word.low(64 if found[2] else 32))
        return Word((bit,) if found[1] == "parity" else (bit, *[-line] * 6), 32)
    if name in ("xor_reduce", "xnor_reduce"):
        return word_of([parity([*word.own(), int("xnor" in name)])])
    if name == "$countones":
        return Word((parity(word.own()), *[-line] * 14), 32)
    raise NotFollowedError
