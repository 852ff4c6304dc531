"""The C and Go of codes over GF(256), in their compilers and with ISA-L; and the other exports."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from llvmlite.binding import get_host_cpu_features

from parityforge import (
    ArrayCodec,
    ByteRcCode,
    MatrixArrayCode,
    erasure_profile,
    export_code,
    formats_for,
    rc,
    reed_solomon,
)
from parityforge.base.errors import InputError
from parityforge.constructions.array.repair_plan import repair_plan
from tests.formats.samples import read_one
from tests.support.byte_codes import searched
from tests.support.disk_codes import READS, disk_code, kept_in_racks, promised_disks
from tests.support.outside import program

CODES = {
    "four groups": lambda: searched(data_columns=12).codes[0],
    "lrc": lambda: searched(data_columns=12, repair_reads=6).codes[0],
    "reed-solomon": lambda: reed_solomon(8, 5, field=256),
    "idle parity": lambda: ByteRcCode([[1, 0, 1], [1, 0, 2]], [0, 2, 4]),
    "racks": lambda: kept_in_racks(256),
    "bare disk": lambda: MatrixArrayCode.from_check([[0, 1, 2, 3], [0, 1, 1, 0]], 1, 256),
    **{name: lambda name=name: disk_code(name) for name in READS},
}
VECTORS = ["-mavx2"] * bool(get_host_cpu_features().get("avx2"))
FLAGS = {
    "four groups": ["-O2", *VECTORS],
    "lrc": ["-O1"],
    "reed-solomon": ["-fsanitize=address,undefined", "-fno-sanitize-recover", *VECTORS],
    "uniform_cauchy_105": ["-O1", *VECTORS],
}


def most_lost(code):
    return code.redundancy + 1 if code.length < 16 else 3 if code.length < 20 else 1


def exported(code, format, **options):
    """Without counting the losses of a wide code."""
    return export_code(code, format, parameters=code.check(0).parameters, **options)


def run_c(name, folder):
    if not Path("/usr/include/isa-l/erasure_code.h").exists():
        pytest.skip("ISA-L is not installed (Debian: libisal-dev)")
    code = CODES[name]()
    (folder / "code.h").write_bytes(exported(code, "c"))
    (folder / "isal.h").write_bytes(exported(code, "isal"))
    pf, encode = f"pf_{code.id[:8]}", "encode_columns" if name == "reed-solomon" else "encode"
    names = [f"-DISAL(x)={pf}_isal_##x", f"-DPF(x)={pf}_##x", f"-DENCODE={pf}_{encode}"]
    source = Path(__file__).with_name("byte_columns_check.c")
    strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-I", folder, "-o", folder / "check"]
    flags = [f"-DMOST={most_lost(code)}", *FLAGS.get(name, [])]
    subprocess.run([program("gcc", "gcc"), source, *names, *strict, *flags, "-lisal"], check=True)
    return subprocess.check_output([folder / "check"], text=True)


@pytest.fixture(scope="module")
def go_program(tmp_path_factory):
    """One program with a package for each code, which its argument names."""
    go, folder = program("go", "golang-go"), tmp_path_factory.mktemp("go")
    imports = cases = ""
    for number, (name, make) in enumerate(CODES.items()):
        code, package = make(), f"code{number}"
        (folder / package).mkdir()
        content = exported(code, "go", prefix=package, note="*/ a\nline")
        (folder / package / "code.go").write_bytes(content)
        names = ("DiskOfShard", "ErrFatalLoss", "Encode", "Repair", "RepairMatrix")
        parts = ", ".join(f"{package}.{part}" for part in names)
        imports += f'import "check/{package}"\n'
        cases += f'case "{name}": code{{{parts}}}.check({most_lost(code)})\n'
    packages = sorted(folder.iterdir())
    assert not subprocess.check_output([program("gofmt", "golang-go"), "-d", *packages], text=True)
    main = (
        f'package main\nimport "os"\n{imports}func main() {{ switch os.Args[1] {{\n{cases}}} }}\n'
    )
    (folder / "main.go").write_text(main)
    (folder / "go.mod").write_text("module check\ngo 1.13\n")
    shutil.copy(Path(__file__).with_name("repairs_check.go"), folder)
    settings = {"GOPROXY": "off", "GOTOOLCHAIN": "local", "GOFLAGS": "", "CGO_ENABLED": "0"}
    settings |= {"GOCACHE": str(folder / ".cache"), "GOPATH": str(folder / ".path")}
    subprocess.run([go, "build", "-o", "check"], cwd=folder, env=os.environ | settings, check=True)
    return folder / "check"


@pytest.mark.parametrize("language", ["c", "go"])
@pytest.mark.parametrize("name", CODES)
def test_every_correctable_loss_is_repaired_from_the_planned_reads(
    name, language, tmp_path, request
):
    if language == "c":
        output = run_c(name, tmp_path)
    else:
        output = subprocess.check_output([request.getfixturevalue("go_program"), name], text=True)
    codec, lines = ArrayCodec(CODES[name]()), output.splitlines()
    code = codec.code
    columns = np.array([list(bytes.fromhex(line)) for line in lines[: code.length]], np.uint8)
    losses = (map(int, line.split()) for line in lines[code.length :])
    reads = {tuple(sorted(lost)): count for count, *lost in losses}

    ours = columns.copy()
    ours[code.parity_cells()] = 0
    codec.fill_parity(ours)
    assert np.array_equal(ours, columns)
    profile = erasure_profile(code, most_lost(code))
    for size in range(1, most_lost(code) + 1):
        fates = [count < 0 for lost, count in reads.items() if len(lost) == size]
        assert (sum(fates), len(fates)) == (profile.fatal(size), profile.total(size))
    assert max(reads.values()) <= code.length - code.redundancy
    for disk, sources in enumerate(repair_plan(code).sources):
        assert reads[disk,] == (-1 if sources is None else max(1, len(sources)))
    if name in READS:
        assert max(reads[disk,] for disk in promised_disks(name)) == READS[name]


def test_a_go_keyword_cannot_name_the_package():
    with pytest.raises(InputError, match="range is a Go keyword"):
        export_code(CODES["racks"](), "go", prefix="range")


@pytest.mark.parametrize("as_matrix", [False, True])
def test_the_other_formats_hold_the_code(as_matrix):
    code = CODES["lrc"]()
    code = MatrixArrayCode.from_check(code.matrix("H"), 1, 256) if as_matrix else code
    formats = set(formats_for(code))
    assert not formats & {"jerasure", "verilog", "alist"}
    for format in formats - {"png"}:
        content = export_code(code, format)
        if format in ("json", "csv", "txt", "npz", "mtx"):
            found = read_one(content)
            assert (found.code, found.check().valid, found.remarks) == (code, True, [])


@pytest.mark.parametrize("code", [rc(5), reed_solomon(7, 3)])
def test_other_codes_are_refused(code):
    with pytest.raises(InputError, match=r"over GF\(256\)"):
        export_code(code, "isal")
