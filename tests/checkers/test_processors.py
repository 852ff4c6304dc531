"""The vector kernels, compiled for processors other than this one."""

import os
import platform
import subprocess
import sys

import pytest
from llvmlite.binding import get_host_cpu_features

ANSWERS = """
import numpy as np
from parityforge import minimum_distance, weight_distribution

random = np.random.default_rng(0)
for shape in [(40, 110), (30, 200), (18, 600)]:
    found = minimum_distance(random.integers(2, size=shape))
    print(found, found.word.sum())
print(weight_distribution(random.integers(2, size=(16, 300))))
"""


@pytest.mark.skipif(platform.machine() != "x86_64", reason="The processors named are x86-64.")
@pytest.mark.parametrize(
    ("processor", "needs"),
    [("x86-64", "sse2"), ("x86-64-v3", "avx2")],
)
@pytest.mark.slow
def test_narrower_vectors_give_the_same_answers(processor, needs, capsys):
    if not get_host_cpu_features()[needs]:
        pytest.skip(f"This processor lacks {needs}.")
    exec(ANSWERS)
    environment = os.environ | {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": ""}
    theirs = subprocess.check_output([sys.executable, "-c", ANSWERS], env=environment, text=True)
    assert theirs == capsys.readouterr().out
