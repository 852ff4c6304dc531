"""What every code offers, whatever its family."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

from parityforge.algebra.field import Field, Matrix
from parityforge.base.content import Json, JsonObject, content_hash
from parityforge.base.errors import CheckError, InputError
from parityforge.checkers.weights import RowSpace


@dataclass(frozen=True)
class Verdict:
    """What the checkers found on a code's full matrices."""

    valid: bool
    parameters: JsonObject
    """The checked properties. A distance is an integer, or ``{"lower": a, "upper": b}``."""
    witness: JsonObject | None = None
    """The evidence, when the code is not valid."""
    reason: str = ""
    """One sentence on why the code is not valid."""

    def require(self) -> JsonObject:
        """The parameters of a valid code, or a `CheckError` with the witness."""
        if not self.valid:
            raise CheckError(self.reason, self.witness)
        return self.parameters


class Code(ABC):
    """An immutable code. Making one checks its shape only; `check` proves its properties."""

    family: ClassVar[str]
    matrix_names: tuple[str, ...]
    """The matrices that `matrix` gives; the first is the one exported by default."""
    matrix_figures: ClassVar[tuple[str, ...]] = ()
    """The parameters that belong to a matrix which the id leaves open."""
    field: Field

    @abstractmethod
    def definition(self) -> JsonObject:
        """The small JSON object that, with the field, fixes the code and all its matrices.

        Catalogs and exported files store it, so its form may grow but never change meaning.
        """

    @classmethod
    @abstractmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        """The inverse of `definition`. The input may come from a file: sizes are limited here."""

    @abstractmethod
    def _build_matrix(self, name: str) -> Matrix:
        """Make one of `matrix_names`."""

    @abstractmethod
    def check(self, time_limit: float | None = None) -> Verdict:
        """Run the checkers on the full matrices. At the time limit, distances become bounds."""

    @abstractmethod
    def describe(self) -> str:
        """A few lines of plain text that show the code to a person, without checking it."""

    def _identity(self) -> Json:
        """The content that `id` is a hash of."""
        return self.definition()

    def _former_figures(self, parameters: JsonObject) -> JsonObject:
        """What a release gave in place of some of these checked parameters.

        A catalog or a file that states such a value is out of date, and not at fault.
        """
        return {}

    def _row_space(self) -> RowSpace:
        """The code as `minimum_distance` and `weight_distribution` take it."""
        raise InputError(
            f"Weights and distance are those of a linear, array or partitioned code: "
            f'for the row space of this {self.family} code\'s G, pass its matrix("G").'
        )

    @cached_property
    def id(self) -> str:
        """A hash of the code's content, the same in every catalog."""
        return content_hash([self.family, self.field.order, self._identity()])

    def matrix(self, name: str) -> Matrix:
        """One of the code's matrices, read-only."""
        if name not in self.matrix_names:
            names = ", ".join(self.matrix_names)
            raise InputError(f"This {self.family} code has no matrix {name!r}: it has {names}.")
        built: dict[str, Matrix] = self.__dict__.setdefault("_built_matrices", {})
        if name not in built:
            built[name] = self._build_matrix(name).view()
            built[name].flags.writeable = False
        return built[name]

    @property
    def matrices(self) -> Mapping[str, Matrix]:
        """All of the code's matrices, by name."""
        return {name: self.matrix(name) for name in self.matrix_names}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self.id == other.id

    def __hash__(self) -> int:
        return hash(self.id)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.id[:12]}>"
