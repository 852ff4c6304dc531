"""parityforge --plugin double_circulant.py search double-circulant --half 20 --distance 9"""

import numpy as np

from parityforge import CandidateSpec, LinearCode


class DoubleCirculant(CandidateSpec):
    """Binary double-circulant codes: the generator is [I A], where A is circulant."""

    family = "double-circulant"

    half: int
    """The dimension, which is half the length."""
    distance: int
    """The least distance to accept."""

    def size(self):
        return 2**self.half

    def candidate(self, index, rng):
        if 1 + index.bit_count() < self.distance:  # A row of the generator is too light.
            return None
        places = np.arange(self.half)
        first_row = np.array([index >> place & 1 for place in range(self.half)])
        circulant = first_row[places - places[:, None]]
        return LinearCode.from_generator(np.hstack([np.eye(self.half, dtype=int), circulant]))

    def least_distance(self):
        return self.distance

    def accepts(self, parameters):
        return parameters["distance"] >= self.distance
