"""The formats that a code can be written in. Importing this loads no heavy library."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.loading import load
from parityforge.constructions.registry import family

if TYPE_CHECKING:
    from parityforge.claims.claim import Proof
    from parityforge.constructions.code import Code


class Format(NamedTuple):
    """A format for export."""

    suffix: str
    media_type: str
    description: str
    writer: str
    """The function in this package that turns an `ExportRequest` into text or bytes."""
    obstacle: str | None = None
    """The function that says why the format cannot hold a code, or returns None."""
    holds_many: bool = False
    """Whether `join_exports` can put several codes into one file."""
    options: tuple[str, ...] = ()
    """Which of the options for generated code it takes."""
    other_suffixes: tuple[str, ...] = ()
    warner: str | None = None
    """For a format without comments, the function that gives the warnings about a code."""


_TEXT = "text/plain; charset=utf-8"
_DECODER_OPTIONS = ("prefix", "invert", "correct", "invert_mask")
_HARDWARE_OPTIONS = ("ports", "registers", "address_bits", "no_bench")

FORMATS = {
    "json": Format(
        ".json",
        "application/json",
        "the whole code",
        "interchange.json_record:write",
        holds_many=True,
    ),
    "csv": Format(
        ".csv", "text/csv; charset=utf-8", "one matrix, with commas", "writing.plain:write_csv"
    ),
    "txt": Format(".txt", _TEXT, "plain rows, with spaces", "writing.plain:write_txt"),
    "npz": Format(".npz", "application/zip", "NumPy arrays", "interchange.npz:write"),
    "alist": Format(
        ".alist",
        _TEXT,
        "a sparse binary matrix",
        "interchange.alist:write",
        "interchange.alist:obstacle",
        warner="interchange.alist:warnings",
    ),
    "mtx": Format(".mtx", _TEXT, "MatrixMarket, or MTXE", "interchange.matrix_market:write"),
    "gap": Format(".g", _TEXT, "a script for GAP with GUAVA", "writing.algebra_systems:write_gap"),
    "magma": Format(".magma", _TEXT, "a script for Magma", "writing.algebra_systems:write_magma"),
    "sage": Format(".sage", _TEXT, "a script for SageMath", "writing.algebra_systems:write_sage"),
    "latex": Format(
        ".tex",
        _TEXT,
        "displays for a paper",
        "writing.latex:write",
        "writing.latex:obstacle",
        holds_many=True,
    ),
    "c": Format(
        ".h",
        _TEXT,
        "a header that encodes and decodes",
        "codegen.c.header:write",
        holds_many=True,
        options=_DECODER_OPTIONS,
    ),
    "jerasure": Format(
        ".h",
        _TEXT,
        "Jerasure's bitmatrix, and a repair",
        "codegen.c.jerasure:write",
        "codegen.c.jerasure:obstacle",
        holds_many=True,
        options=("prefix",),
    ),
    "isal": Format(
        ".h",
        _TEXT,
        "a matrix and repairs for ISA-L",
        "codegen.c.byte_columns:write_isal",
        "codegen.byte_disks:obstacle",
        holds_many=True,
        options=("prefix",),
    ),
    "go": Format(
        ".go",
        _TEXT,
        "a package that encodes and repairs disks",
        "codegen.go:write",
        "codegen.byte_disks:obstacle",
        options=("prefix",),
    ),
    "verilog": Format(
        ".v",
        _TEXT,
        "modules, their properties and a bench",
        "codegen.verilog.modules:write",
        "codegen.verilog.modules:obstacle",
        holds_many=True,
        options=_DECODER_OPTIONS + _HARDWARE_OPTIONS,
        other_suffixes=(".sv",),
    ),
    "svg": Format(".svg", "image/svg+xml", "a picture", "writing.pictures:write_svg"),
    "png": Format(".png", "image/png", "a picture", "writing.pictures:write_png"),
}


def export_code(
    code: "Code",
    format: str,
    *,
    matrix: str | None = None,
    parameters: JsonObject | None = None,
    name: str | None = None,
    note: str | None = None,
    prefix: str | None = None,
    invert: bool = False,
    correct: int | None = None,
    invert_mask: int | str | None = None,
    ports: str | Sequence[str] | None = None,
    registers: str | Sequence[str] | None = None,
    address_bits: int | None = None,
    no_bench: bool = False,
) -> bytes:
    """A code as the content of a file, or an `InputError` that says why it cannot be one.

    ``matrix`` names one of the code's matrices or, for svg and png, one of `pictures_for`.
    ``parameters`` are the checked ones; without them the code is checked here.
    ``name`` and ``note`` are free text, and stay inert in every format.

    C and Verilog take more: ``prefix`` begins their identifiers, ``invert`` stores some check bits
    inverted, or ``invert_mask`` the bits of your choice, and ``correct`` lowers the errors that
    they correct, so that they detect more.

    Verilog alone takes ``ports`` ("syndrome", "position"), ``registers`` ("input", "syndrome",
    "output"), ``address_bits`` to fold into the checks, and ``no_bench``.
    """
    options = codegen_options(locals())
    about = {"matrix": matrix, "parameters": parameters, "name": name, "note": note}
    return export_proven(code, format, (), about, **options)


def codegen_options(arguments: Mapping[str, Json]) -> JsonObject:
    """Those of a function's arguments that are options for generated C and Verilog."""
    return {name: arguments[name] for name in _DECODER_OPTIONS + _HARDWARE_OPTIONS}


def export_proven(
    code: "Code", format: str, proofs: "Sequence[Proof]", about: JsonObject, **options: Json
) -> bytes:
    """`export_code` for a code of which runs have proven something, so that the file says it too.

    ``about`` has the matrix, parameters, name and note.
    """
    from parityforge.formats.request import ExportRequest

    if obstacle := obstacle_to(code, format):
        raise InputError(f"The {format} format cannot hold this code: {obstacle}.")
    given = {
        key: value for key, value in options.items() if value is not None and value is not False
    }
    for option in given:
        if option not in FORMATS[format].options:
            able = ", ".join(name for name, entry in FORMATS.items() if option in entry.options)
            flag, formats = option.replace("_", "-"), "formats" if "," in able else "format"
            raise InputError(f"--{flag} is for the {formats} {able}, not for {format}.")
    parameters = code.check().require() if about["parameters"] is None else about["parameters"]
    texts = about["matrix"], about["name"], about["note"]
    write = load(f"{__package__}.{FORMATS[format].writer}")
    content: str | bytes = write(ExportRequest(code, parameters, *texts, proofs=proofs, **given))
    return content.encode() if isinstance(content, str) else content


def omissions(content: bytes) -> list[str]:
    """What a result of `export_code` says that it lacks, and why."""
    from parityforge.formats.request import OMITTED

    return _marked_lines(content, OMITTED)


def warnings_about(code: "Code", format: str, content: bytes) -> list[str]:
    """What the user of a result of `export_code` must know, each as a clause about the code."""
    from parityforge.formats.request import WARNING

    if warner := _format(format).warner:
        return list(load(f"{__package__}.{warner}")(code))
    return _marked_lines(content, WARNING)


def _marked_lines(content: bytes, mark: str) -> list[str]:
    head = takewhile(lambda line: line.startswith(b"//"), io.BytesIO(content))
    lines = (line.decode().rstrip() for line in head)
    return [line.removeprefix(mark) for line in lines if line.startswith(mark)]


def join_exports(contents: Iterable[bytes], format: str) -> Iterator[bytes]:
    """The pieces of one file that holds many results of `export_code`. In JSON it is a list.

    >>> b"".join(join_exports([b"{}", b"{}"], "json")).split()
    [b'[', b'{},', b'{}', b']']
    """
    if not _format(format).holds_many:
        able = ", ".join(name for name, entry in FORMATS.items() if entry.holds_many)
        raise InputError(f"A {format} file holds one code: write to a folder, or choose {able}.")
    return _json_list(contents) if format == "json" else (part + b"\n" for part in contents)


def _json_list(contents: Iterable[bytes]) -> Iterator[bytes]:
    """Nothing comes before the first content, so an export that fails there prints nothing."""
    is_open = False
    for content in contents:
        yield (b",\n" if is_open else b"[\n") + content.rstrip()
        is_open = True
    yield b"\n]\n" if is_open else b"[\n]\n"


def formats_for(code: "Code") -> list[str]:
    """The formats that can hold a code."""
    return [format for format in FORMATS if not obstacle_to(code, format)]


def obstacle_to(code: "Code", format: str) -> str | None:
    """Why a format cannot hold a code, as the end of a sentence, or None if it can."""
    obstacle = _format(format).obstacle
    return load(f"{__package__}.{obstacle}")(code) if obstacle else None


def usual_formats(code: "Code") -> list[str]:
    """Of the formats that suit a code, those that its users most often want. Never none."""
    usual = family(code.family).usual_formats
    return [name for name in usual if not obstacle_to(code, name)] or ["json"]


def pictures_for(code: "Code") -> list[str]:
    """The pictures that svg and png can draw of a code, the most telling first."""
    from parityforge.formats.writing import pictures

    return pictures.pictures_for(code)


def _format(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(f"There is no format {name!r}: choose from {', '.join(FORMATS)}.")
    return FORMATS[name]
