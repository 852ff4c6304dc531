"""How one file writes its entries: as numbers, as literals, or in powers of a generator.

Every entry is kept as an integer. One that names an element, such as ``w^2``, is kept as
``SYMBOLIC`` plus that element of our field, so that it is never taken for a number.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.base.errors import InputError
from parityforge.formats.document import Document, Table, excerpt
from parityforge.formats.flags import Flags
from parityforge.formats.stated_field import parse_field_order, root_of, to_conway

SYMBOLIC = 2**24
SIZED_LITERAL = r"[0-9]{1,4}'[sS]?[bodhBODH]\w+"

_NUMBER = re.compile(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]++)([eE][+-]?[0-9]{1,3})?")
_SPELLINGS = {"true": "1", "false": "0", ".": "0"}  # GAP displays zero as a dot.
_LITERAL = re.compile(r"(?:([0-9]{1,4})'s?([bodh])|0([xb]))([0-9a-f_]{1,12000}+)u?l{0,2}")
_BITS_IN_A_DIGIT = {"b": 1, "o": 3, "h": 4, "x": 4}
_TERM = re.compile(
    r"([+-]?)(?:([0-9]{1,5})\*?)?(?:(Z<[\d^]+>|\w+\.1|[^\W\d]\w*+)(?:\^(-?[0-9]{1,9}|bar))?)?"
)
_GENERATOR = re.compile(r"[abgtuwxzαβγωζξθ]|alpha|omega|zeta|z\d\d?|\w+\.1")  # noqa: RUF001


def whole_number(cell: str) -> str | None:
    """A cell as a whole number, if it is one.

    >>> [whole_number(cell) for cell in ("007", "1.000e+00", "TRUE", "0.5")]
    ['007', '1', '1', None]
    """
    if cell.isdigit() and cell.isascii():
        return cell
    if _NUMBER.fullmatch(cell) and (value := float(cell)).is_integer():
        return str(int(value))
    return _SPELLINGS.get(cell.lower())


def is_symbolic(cell: str) -> bool:
    """Whether a cell has the form of an element of some field, such as ``w^2+1``."""
    terms = [_TERM.fullmatch(term) for term in re.findall(r"[+-]?[^+-]+", cell)]
    names = [term[3] for term in terms if term and term[3]]
    return all(terms) and any(_GENERATOR.fullmatch(name) or "<" in name for name in names)


@dataclass
class Notation:
    """What is known of a file's field and spelling. Reading the file may add to it."""

    flags: Flags = field(default_factory=Flags)
    order: int | None = None
    """The field that the file names."""
    is_firm: bool = False
    """Whether it names it in a fixed form, and not in passing."""
    polynomial: str | None = None
    hexadecimal: bool = False
    marks: str = ""
    """The cells that stand for -1."""
    names: dict[str, int | None] = field(default_factory=dict)
    """The names that the file defines: an element, or None for anything else."""
    generator: str | None = None
    """The letter that has been taken for a root of the polynomial."""
    counts_rows: bool = False
    """Whether g0, g1, g2 are the names of rows, and not of a partitioned code's matrices."""
    has_symbols: bool = False
    has_negation: bool = False
    has_literal_rows: bool = False
    _known: dict[str, str] = field(default_factory=dict)

    @property
    def field(self) -> Field:
        return Field.of(self.flags.field or self.order or 2)

    def declare(self, order: int, polynomial: str | None, line: int) -> None:
        """Take the field that a line applies to a matrix."""
        before = self.field
        if self.flags.field not in (None, order):
            raise InputError(
                f"Line {line} is over GF({order}), but --field says {self.flags.field}."
            )
        is_bound = self.has_symbols and (before.degree > 1 or order % before.order)
        if order != before.order and (self.is_firm or is_bound):
            raise InputError(f"Line {line} is over GF({order}), but another is over {before}.")
        if polynomial and self.generator and self.root() != root_of(polynomial, before):
            raise InputError(f"Line {line} gives the polynomial too late: use --polynomial.")
        self.order, self.is_firm = order, True
        self.polynomial = polynomial or self.polynomial

    def tell(self, document: Document) -> None:
        """Give a document its field and polynomial. The user's field overrules a title's."""
        document.field = self.order if self.is_firm or not self.flags.field else None
        document.polynomial = self.polynomial

    def define(self, name: str, element: int | None) -> None:
        self.names[name] = element
        self._known.clear()

    def root(self) -> int:
        """The element that the file's polynomials are in."""
        polynomial = self.polynomial or self.flags.polynomial
        if polynomial and self.field.degree > 1:
            return root_of(polynomial, self.field)
        return int(self.field.power_of_primitive(1))

    def number(self, cell: str) -> str | None:
        """The integer that is kept for a cell, or None if it is not an entry."""
        if len(cell) == 1 and cell in self.marks:
            return "-1"
        if literal := self.literal(cell):
            return str(literal[0])
        if number := whole_number(cell) or self._known.get(cell):
            return number
        if (element := self.element(cell)) is None:
            return None
        return self._known.setdefault(cell, str(SYMBOLIC + element))

    def literal(self, cell: str) -> tuple[int, int] | None:
        """The value of ``0x8D`` or ``8'h8D``, and how many bits it is written with."""
        if cell.isdigit() and not self.hexadecimal:
            return None
        is_bare = self.hexadecimal and re.fullmatch(r"[0-9a-fA-F]+", cell)
        if not (found := _LITERAL.fullmatch(("0x" if is_bare else "") + cell.lower())):
            return None
        digits, step = found[4].replace("_", ""), _BITS_IN_A_DIGIT.get(found[2] or found[3], 0)
        try:
            value = int(digits, 2**step if step else 10)
        except ValueError:
            return None
        bits = int(found[1] or step * len(digits))
        return (value, bits) if value.bit_length() <= min(bits, 9999) else None

    def element(self, cell: str) -> int | None:
        """The element of a sum such as ``2*w^2+1``, if the field has it."""
        terms = [_TERM.fullmatch(term) for term in re.split(r"(?<=[^^])(?=[+-])", cell[:400])]
        if not all(term and (term[2] or term[3]) for term in terms) or len(cell) > 400:
            return None
        field, total, named = self.field, 0, False
        for sign, factor, name, power in (term.groups() for term in terms if term):
            base = self._named(name) if name else 1
            if base is None or (power == "bar" and field.order != 4):
                return None
            if int(factor or 1) >= field.characteristic:
                return None
            exponent = 2 if power == "bar" else int(power or 1)
            value = base and field.power_of_primitive(int(field.log[base]) * exponent)
            scale = int(sign + (factor or "1")) % field.characteristic
            total, named = int(field.add(total, field.multiply(value, scale))), named or bool(name)
        return total if named else None

    def _named(self, name: str) -> int | None:
        field = self.field
        if name in self.names:
            return self.names[name]
        if name.startswith("Z<"):  # GAP's generator of a subfield.
            order = parse_field_order(name[2:-1]) or 0
            if order < 2 or field.order % order or (field.order - 1) % (order - 1):
                return None
            return int(field.power_of_primitive((field.order - 1) // (order - 1)))
        if field.degree == 1 or not _GENERATOR.fullmatch(name):
            return None
        return None if re.fullmatch(r"z\d+", name) and name != f"z{field.degree}" else self.root()

    def note_symbols(self, cells: list[str], line: int) -> None:
        """Remember the letter of a row's elements. A file has only one that it does not define."""
        self.has_symbols = True
        for name in {term[3] for cell in set(cells) for term in _TERM.finditer(cell) if term[3]}:
            if name not in self.names and _GENERATOR.fullmatch(name):
                if self.generator not in (None, name):
                    both = " and ".join(sorted(map(excerpt, (name, self.generator))))
                    raise InputError(f"Line {line} makes two letters, {both}: write powers of one.")
                self.generator = name

    def are_symbols(self, values: Matrix) -> Matrix:
        """Which of the kept integers stand for symbols."""
        elements = abs(values) - SYMBOLIC
        return np.asarray((elements >= 0) & (elements < self.field.order) & self.has_symbols)

    def resolved(self, table: Table) -> Table:
        """A table with its symbols and signs worked out, as the file would write its integers."""
        if not (self.has_symbols or self.has_negation):
            return table
        field, values = self.field, table.values.astype(np.int64)
        is_element = self.are_symbols(values)
        if is_element.any():
            p, numbers = field.characteristic, Table(np.where(is_element, 0, values), table.lines)
            numbers.require_within(1 - p, p, f"which is no element of {field} beside its symbols")
            ours = to_conway(
                np.arange(field.order), self.polynomial or self.flags.polynomial, field
            )
            theirs = np.argsort(ours)[abs(values[is_element]) - SYMBOLIC]
            values[is_element] = np.sign(values[is_element]) * theirs
        negative = (values < 0) & (values > -field.order)
        values[negative] = field.negate(-values[negative])
        return Table(values, table.lines, table.span)
