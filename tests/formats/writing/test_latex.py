import re

import numpy as np
import pytest

from parityforge import hamming, rc
from parityforge.base.errors import InputError
from parityforge.constructions.cyclic.kappa import kappa1
from parityforge.formats.export import export_code
from tests.formats.samples import SAMPLES, output_of, random_code, sample, write_export
from tests.support import cli
from tests.support.outside import program


def test_no_export_of_any_family_or_size_has_an_overfull_box(tmp_path, catalog):
    codes = [sample(name)[0] for name in SAMPLES] + [kappa1(p) for p in (7, 19, 37, 79)]
    codes += [random_code(1024, 4, 2), random_code(256, 26, 4), random_code(11, 30, 15)]
    codes += [random_code(2, length, 8) for length in (33, 34, 37, 38, 72, 137)]
    chosen = [(code, None) for code in codes] + [(kappa1(19), "H"), (rc(11), "H")]
    paths = [
        write_export(tmp_path / f"{n}.tex", code, "latex", matrix=matrix, parameters={})
        for n, (code, matrix) in enumerate([*chosen, (random_code(9, 400, 50), "G")])
    ]
    for code in (rc(5), kappa1(7), hamming(3)):
        catalog.add(code, name="W" * 60 + " and a name of many words" * 3)
    for number, columns in enumerate(([], ["--columns", "id,title,status,name,length,command"])):
        paths.append(tmp_path / f"list{number}.tex")
        paths[-1].write_text(cli.run("list", "--format", "latex", *columns).out)
    body = "".join(f"\\input{{{path.name}}}\\clearpage\n" for path in paths)
    pdflatex = program("pdflatex", "texlive-latex-base")
    for size in ("10pt", "12pt"):
        start = f"\\documentclass[{size}]{{article}}\\begin{{document}}"
        (tmp_path / "paper.tex").write_text(f"{start}\n{body}\\end{{document}}\n")
        log = output_of(pdflatex, "-halt-on-error", "paper.tex", cwd=tmp_path)
        assert "paper.pdf" in log
        assert "Overfull" not in log


def test_the_blocks_of_a_matrix_hold_each_entry_once():
    code = random_code(2, 90, 40)
    text, found = export_code(code, "latex", matrix="G").decode(), np.full((40, 90), -1)
    for top, bottom, left, right, body in re.findall(
        r"rows (\d+) to (\d+), columns (\d+) to (\d+):.*?\n(.*?)\\end", text, re.DOTALL
    ):
        block = found[int(top) : int(bottom) + 1, int(left) : int(right) + 1]
        assert (block == -1).all()
        block[:] = [re.findall(r"\d", line) for line in body.splitlines()]
    assert (found == code.matrix("G")).all()


def test_the_index_array_is_that_of_the_thesis():  # Cassuto 2008, section 4.4
    text = export_code(kappa1(7), "latex", matrix="index-array").decode().replace("{,}", ",")
    assert "4,5 & 5,0 & 0,1 & 1,2 & 2,3 & 3,4 \\\\ \\hline\n1,3 & 2,4 & 3,5 & 4,0" in text


def test_elements_are_powers_of_a_named_root():
    code = type(random_code(4, 1, 1)).from_generator([[1, 2, 3, 0]], 4)
    text = export_code(code, "latex", matrix="G").decode()
    assert "\n1 & \\alpha & \\alpha^{2} & 0 \\\\\n" in text
    assert "root of $x^2+x+1$" in text


def test_a_matrix_that_is_left_out_is_named():
    assert "Export with --matrix H" in export_code(kappa1(19), "latex").decode()
    assert "% H is left out" in export_code(kappa1(37), "latex").decode()
    with pytest.raises(InputError, match="cannot hold G: it is past the limit"):
        export_code(kappa1(37), "latex", matrix="G")
