"""The shards of one file, as their headers describe them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from parityforge.base.errors import CheckError
from parityforge.constructions.array.measures import is_correctable
from parityforge.constructions.array_code import ArrayCode
from parityforge.shards.codec import ArrayCodec
from parityforge.shards.file_format import Encoding, Layout, definition_bytes, read_definition
from parityforge.shards.folders import shard_name, stem_of
from parityforge.shards.shard import Shard


@dataclass(eq=False)
class Survey:
    """The shards of one file, in any state, in the order of their columns."""

    code: ArrayCode
    shards: list[Shard]
    rejected: dict[Path, str] = field(default_factory=dict)
    """Why other files that were offered are no use."""
    spares: list[Shard] = field(default_factory=list)
    """The shards of files with other names and the same content, which can stand in for these."""
    staged: list[Path] = field(default_factory=list)
    """Those of the shards that an interrupted replacement has yet to rename."""
    superseded: list[Path] = field(default_factory=list)
    """The shards that lost to these in an interrupted replacement."""

    @property
    def paths(self) -> list[Path]:
        """The files that hold the shards."""
        return [shard.path for shard in self.shards]

    @property
    def encoding(self) -> Encoding:
        """What the shards have in common."""
        return self.shards[0].header.encoding

    @property
    def layout(self) -> Layout:
        """Where each shard's blocks lie."""
        return self.shards[0].layout

    @cached_property
    def missing(self) -> list[int]:
        """The columns that have no shard at all."""
        return sorted(set(range(self.code.length)) - {s.header.column for s in self.shards})

    @cached_property
    def has_enough(self) -> bool:
        """Whether the code can rebuild the missing columns. Damage to the others is not seen."""
        return not self.missing or is_correctable(self.code, self.missing)

    @cached_property
    def data_columns(self) -> list[int]:
        """The columns that hold some of the file itself."""
        return sorted(set((self.code.data_cells() // self.code.rows).tolist()))

    @cached_property
    def codec(self) -> ArrayCodec:
        """The code at the shards' cell size."""
        return ArrayCodec(self.code, self.encoding.cell_size)

    @cached_property
    def stem(self) -> str:
        """How most of the shards' names begin. Shards that all have other names give the digest."""
        stems = Counter(filter(None, (stem_of(shard.path) for shard in self.shards)))
        return max(stems, key=stems.__getitem__, default=self.encoding.digest.hex()[:12])

    def name(self, column: int) -> str:
        """The name that a column's shard has, or is to be given."""
        return shard_name(self.stem, column, self.code.length)

    def definition(self, among: Iterable[Shard] | None = None) -> bytes:
        """The definition as these shards, or all, were written with it."""
        paths = (shard.path for shard in among or self.shards if not shard.erased)
        found = read_definition(self.encoding, paths)
        text = definition_bytes(self.code) if found is None else found[0]
        if len(text) != self.encoding.definition_size:
            raise CheckError(f"No shard holds an intact definition of code {self.code.id[:12]}.")
        return text
