"""A design whose check bits come first: its own words must read back through every export."""

import numpy as np
import pytest

from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import non_unit_cells
from parityforge.formats.export import export_code
from tests.formats.codegen.codes import hsiao
from tests.formats.codegen.programs import STRICT
from tests.formats.samples import output_of, read_one
from tests.support.outside import program

PARITY = hsiao(32, 7).matrix("H")[:, :32]
CHECK = np.hstack([np.eye(7, dtype=np.uint8), PARITY])
CODE = LinearCode.from_check(CHECK, data_cells=non_unit_cells(CHECK))
DATA = 0xDEADBEEF
WORD = DATA << 7 | int(PARITY @ (DATA >> np.arange(32) & 1) % 2 @ (1 << np.arange(7)))


def test_gcc_reads_and_writes_the_designs_word(tmp_path):
    (tmp_path / "ecc.h").write_bytes(export_code(CODE, "c", prefix="ecc"))
    (tmp_path / "main.c").write_text(f"""
        #include <stdio.h>
        #include "ecc.h"
        int main(void) {{
          uint64_t data = {DATA}u, word, read;
          ecc_encode_packed(&data, &word);
          printf("%llx", (unsigned long long)word);
          for (int cell = -1; cell < 39; cell++) {{
            word = {WORD}ull ^ (cell < 0 ? 0 : 1ull << cell);
            const int errors = ecc_decode_packed(&word, &read);
            printf(" %llx,%d", (unsigned long long)read, errors);
          }}
          return 0;
        }}""")
    output_of(program("gcc", "gcc"), *STRICT, "-o", tmp_path / "main", tmp_path / "main.c")
    assert output_of(tmp_path / "main").split() == [f"{WORD:x}", "deadbeef,0", *["deadbeef,1"] * 39]


def test_icarus_reads_and_writes_the_designs_word(tmp_path):
    (tmp_path / "ecc.v").write_bytes(export_code(CODE, "verilog", prefix="ecc"))
    (tmp_path / "top.v").write_text(f"""
        module top;
          wire [38:0] word;
          wire [31:0] read;
          wire corrected, failed;
          ecc_encoder encoder (.message(32'h{DATA:x}), .word(word));
          ecc_decoder decoder (.word(39'h{WORD:x}), .message(read),
                               .corrected(corrected), .uncorrectable(failed));
          initial #1 $display("%0h %h %b%b", word, read, corrected, failed);
        endmodule""")
    compiler = program("iverilog", "iverilog")
    output_of(compiler, "-s", "top", "-o", "top", "top.v", "ecc.v", cwd=tmp_path)
    assert output_of("vvp", tmp_path / "top") == f"{WORD:x} deadbeef 00\n"


@pytest.mark.parametrize("format", ["json", "npz", "txt", "csv", "mtx"])
@pytest.mark.parametrize("matrix", [None, "G", "H"])
def test_the_cells_are_read_back(format, matrix):
    code = CODE.with_data_cells([*range(38, 22, -1), *range(7, 23)])
    found = read_one(export_code(code, format, matrix=matrix))
    assert found.code == code
    assert np.array_equal(found.code.matrix("G"), code.matrix("G"))


@pytest.mark.parametrize("format", ["txt", "csv", "mtx", "gap", "latex", "c", "verilog"])
def test_an_export_names_the_cells(format):
    assert b" data_cells: 7-38\n" in export_code(CODE, format)
