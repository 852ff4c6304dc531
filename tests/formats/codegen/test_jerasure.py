import math
from pathlib import Path

import numpy as np
import pytest

from parityforge.algebra.linear import product, rank
from tests.formats.codegen.programs import SANITIZERS, STRICT
from tests.formats.samples import construct, output_of, write_export
from tests.support.cli import run
from tests.support.outside import program

PACKET = 16


@pytest.mark.parametrize("arguments", [("evenodd", 5), ("evenodd", 7, 3), ("rc", 5)], ids=str)
def test_jerasure_encodes_as_we_do_and_decodes_what_we_say_it_can(tmp_path, arguments):
    if not Path("/usr/include/jerasure.h").exists():
        pytest.skip("Jerasure is not installed (Debian: libjerasure-dev)")
    code = construct("rc", *arguments)
    write_export(tmp_path / "code.h", code, "jerasure")
    output_of(
        *(program("gcc", "gcc"), "-Wall", "-Werror", f"-DPF(name)=pf_{code.id[:8]}_##name"),
        *(f"-I{tmp_path}", "-I/usr/include/jerasure", Path(__file__).parent / "jerasure_check.c"),
        *("-lJerasure", "-o", tmp_path / "check"),
    )
    data = np.random.default_rng(0).integers(256, size=(len(code.data_cells()), PACKET), dtype="u1")
    printed = output_of(tmp_path / "check", input=data.tobytes(), text=False, errors=None)
    cells, decoded = np.split(np.frombuffer(printed, "u1"), [code.length * code.rows * PACKET])
    expected = product(code.matrix("G").T, np.unpackbits(data, axis=1))
    assert np.array_equal(np.unpackbits(cells), expected.ravel())
    assert len(decoded) == math.comb(code.length, code.redundancy)
    assert np.sum(decoded == 0) == code.check().parameters["fatal"]


@pytest.mark.parametrize(("arguments", "packet"), [(("rc", 5), 8), (("evenodd", 3), 4104)], ids=str)
def test_the_headers_repair_restores_just_the_correctable_losses(tmp_path, arguments, packet):
    if not Path("/usr/include/jerasure.h").exists():
        pytest.skip("Jerasure is not installed (Debian: libjerasure-dev)")
    code = construct("rc", *arguments)
    write_export(tmp_path / "code.h", code, "jerasure", prefix="ecc")
    write_export(tmp_path / "plain.h", code, "c", prefix="ecc")
    source = Path(__file__).parent / "jerasure_repair_check.c"
    output_of(
        *(program("gcc", "gcc"), *STRICT, *SANITIZERS, f"-DPACKET={packet}", f"-I{tmp_path}"),
        *("-I/usr/include/jerasure", source, "-lJerasure", "-o", tmp_path / "check"),
    )
    lines = output_of(tmp_path / "check", env={"ASAN_OPTIONS": "detect_leaks=0"}).splitlines()
    assert len(lines) == sum(math.comb(code.length, size) for size in range(code.redundancy + 2))
    columns = np.arange(code.length * code.rows) // code.rows
    for mask, restored in (map(int, line.split()) for line in lines):
        lost = code.matrix("H")[:, mask >> columns & 1 == 1]
        assert restored == (not mask or rank(lost) == lost.shape[1]), mask


@pytest.mark.parametrize(("construction", "is_mds"), [("rc", False), ("evenodd", True)])
def test_jerasures_decoders_are_offered_only_for_an_mds_code(construction, is_mds):
    made = run("construct", construction, "--prime", 5, "--json").json
    result = run("export", made["id"], "--format", "jerasure")
    assert ("Jerasure's decoders work too" in result.out) == is_mds
    assert ("Never give it to jerasure_bitmatrix_decode" in result.out) != is_mds
    assert ("it is not MDS, so Jerasure's own decoders" in result.err) != is_mds
