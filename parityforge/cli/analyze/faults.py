"""``parityforge analyze faults``."""

from typing import Annotated

from typer import Option

from parityforge.cli.options import CatalogOption, IdArgument, JsonOption
from parityforge.cli.output import emit, table


def command(
    id: IdArgument,
    symbol_bits: Annotated[
        int | None, Option(metavar="B", help="The bits of a symbol. Default: the code's, or 4.")
    ] = None,
    bit_error_rate: Annotated[
        float | None,
        Option(metavar="P", help="Also give the chances for a word whose bits fail at this rate."),
    ] = None,
    strict: Annotated[
        bool, Option("--strict", help="Count for the Verilog decoder with STRICT = 1.")
    ] = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count the errors of each class that a word's decoder corrects, flags and lets through."""
    from parityforge.analysis.faults import text
    from parityforge.analysis.faults.counts import fault_counts
    from parityforge.db.catalog import Catalog

    with Catalog(catalog, read_only=True) as opened:
        entry = opened.get(id)
    found = fault_counts(entry.code, symbol_bits, bit_error_rate=bit_error_rate, strict=strict)
    parts = (
        f"{entry.title}\n{text.decoder_text(found)}",
        table(text.HEADINGS, text.rows(found)),
        "\n".join(text.notes(found)),
    )
    emit({"id": entry.id} | found.to_json(), "\n\n".join(parts), as_json)
