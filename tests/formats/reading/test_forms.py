"""Random codes in every form, with titles and noise. FORM_ROUNDS=300 runs longer."""

import os
import random

import numpy as np
import pytest

from parityforge.base.errors import InputError
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import non_unit_cells
from tests.formats.forms import FORMS, lines
from tests.formats.samples import read_one

ROUNDS = int(os.environ.get("FORM_ROUNDS", 8))
TITLES = [
    "My code",
    "Table 3: the code of 2024",
    "Results (draft",
    "See [4], page 12",
    "2024-05-01",
]
FOOTERS = ["Checked on Monday", "(c) the lab, 2024", "End.", "-----"]
SPOILED = ["w", "?", "x", "a3", "O", "w^2", "...", "1/2", "0x", "nan", "\\ast"]
CHANGES = ["G(1,2) = 1;", "G = G(:, 2:end);", "G[0][0] ^= 1", "G = dual(G)", "G.swap_columns(0,1)"]


def written(name, chance):
    """The code, its text and its flags."""
    form = FORMS[name]
    order, height = chance.choice(form.orders), chance.randint(3, 5)
    numbers = np.random.default_rng(chance.getrandbits(32))
    parity = numbers.integers(order, size=(height, chance.randint(3, 7)))
    parity[-1, -1] = 1
    matrix = np.hstack([np.eye(height, dtype=int), parity])
    flags = {"role": "generator", "field": None if form.names_field else order, **dict(form.flags)}
    return LinearCode.from_generator(matrix, order), form.write(matrix, order), flags


def with_titles(text, comment, chance):
    if isinstance(text, bytes):
        return text
    above = chance.sample([*TITLES, "", f"{comment} 1 0 1"], chance.randint(0, 2))
    below = chance.sample([*FOOTERS, "", f"{comment} G = [1 0]"], chance.randint(0, 2))
    newline = chance.choice(["\n", "\r\n", "\r", " \n", "\n\n"])
    text = "\n".join([*above, text, *below]).replace("\n", newline)
    return text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("name", FORMS)
def test_a_code_comes_back_or_there_is_a_remark(name):
    chance = random.Random(name)
    for _ in range(ROUNDS):
        code, text, flags = written(name, chance)
        content = with_titles(text, FORMS[name].comment, chance)
        if name.startswith("pandas without"):
            flags["numbered"] = "columns" if name.endswith("index") else "rows"
            try:
                guess = read_one(content, **flags | {"numbered": None})
            except InputError:
                pass
            else:
                assert guess.code == code or "--numbered" in "".join(guess.remarks), text
        assert read_one(content, **flags).code == code, text


@pytest.mark.parametrize("name", [name for name in FORMS if "workspace" not in name])
def test_what_is_not_understood_never_passes_in_silence(name):
    """A row of marks, or a statement that changes G, stands above or below the matrix."""
    chance = random.Random(name)
    for _ in range(ROUNDS):
        code, text, flags = written(name, chance)
        marks = [*chance.choices(SPOILED, k=code.length - 2), "?", "?"]
        row = chance.choice(["{}", "[{}]"]).format(chance.choice(" ,").join(marks))
        spoiled = [f"{row}\n{text}", f"{text}\n{row}"]
        if "G =" in text or "G :=" in text:
            spoiled.append(f"{text}\n{chance.choice(CHANGES)}")
        content = chance.choice(spoiled)
        try:
            found = read_one(content, **flags)
        except InputError as error:
            assert "line" in str(error), content  # noqa: PT017
        else:
            assert found.remarks, content


def test_a_quasi_cyclic_base_matrix_is_lifted():
    numbers = np.random.default_rng(1)
    for _ in range(ROUNDS):
        size, height, width = (int(numbers.integers(*ends)) for ends in ((2, 9), (1, 4), (4, 7)))
        base = numbers.integers(-1, size, size=(height, width))
        base[0, :2] = -1, 0
        blocks = [[np.roll(np.eye(size, dtype=int), s, 1) * (s >= 0) for s in row] for row in base]
        code = LinearCode.from_check(np.block(blocks))
        code = code.with_data_cells(non_unit_cells(code.matrix("H")))
        assert read_one(f"{width} {height} {size}\n{lines(base)}").code == code
        dashed = lines(base).replace("-1", "-")
        assert read_one(dashed, role="check", circulant=size, numbered="none").code == code
