"""parityforge --plugin near_parities.py search near-parities --length 12 --reach 4 --all"""

from math import prod

from parityforge import CandidateSpec, CyclicCode, InputError


class NearParities(CandidateSpec):
    """Cyclic lowest-density MDS array codes in which each data cell has a parity on a near disk.

    A candidate pairs off all but one of the other disks. A cell of disk 0 is in the parities of a
    pair, and every other disk is a shift of disk 0.
    """

    family = "near-parities"

    length: int
    """The number of disks, which stand in a ring. It is even."""
    reach: int
    """One parity of each data cell is at most this many disks away."""

    def size(self):
        if self.length < 4 or self.length % 2:
            raise InputError(f"The length must be even and at least 4, not {self.length}.")
        return prod(range(self.length - 1, 0, -2))

    def candidate(self, index, rng):
        disks = list(range(1, self.length))
        index, unused = divmod(index, len(disks))
        del disks[unused]
        pairs = []
        while disks:
            first = disks.pop(0)
            index, partner = divmod(index, len(disks))
            pairs.append([first, disks.pop(partner)])
            if min(first, self.length - pairs[-1][1]) > self.reach:
                return None
        return CyclicCode(self.length, [[[0], *pairs]])

    def accepts(self, parameters):
        return parameters["mds"] and parameters["lowest_density"]
