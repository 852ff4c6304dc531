"""``parityforge analyze mttf``."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.cli.options import CatalogOption, JsonOption
from parityforge.cli.output import emit, note, table

if TYPE_CHECKING:
    from parityforge.analysis.mttf.model import Lifetime

_ASSUMPTION = (
    "The model assumes that every read finds and records the word's defects, and that later reads "
    "treat them as erasures. The exported decoders take no erasures."
)


def command(
    words: Annotated[int, Option(metavar="N", help="The number of words in the memory.")],
    probability: Annotated[
        float, Option(metavar="P", help="The chance that a cell fails in the time of one read.")
    ],
    code: Annotated[
        str | None, Argument(metavar="[ID]", help="A linear or partitioned code in the catalog.")
    ] = None,
    length: Annotated[int | None, Option(help="Without ID: the cells in a word.")] = None,
    dimension: Annotated[int | None, Option(help="Without ID: the data cells in a word.")] = None,
    distance: Annotated[int | None, Option(help="Without ID: the code's distance.")] = None,
    test_interval: Annotated[
        int, Option(metavar="M", help="The reads between tests of the uncoded memory.")
    ] = 1,
    simulate: Annotated[bool, Option("--simulate", help="Also simulate the memory.")] = False,
    trials: Annotated[
        int | None, Option(help="The memories to simulate. Default: 10000, in a plot 1000.")
    ] = None,
    seed: Annotated[int, Option(help="The seed of the simulation.")] = 0,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the MTTF against p, as svg, png or pdf.")
    ] = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Bound the mean time to failure of a memory whose cells turn defective.

    The model and the equation numbers are those of Vinck and Post 1989. Times are in reads.
    """
    from parityforge.analysis.mttf.model import DegradingMemory, lifetime
    from parityforge.analysis.mttf.simulation import simulate_lifetime

    if code is not None and length is None and dimension is None and distance is None:
        from parityforge.db.catalog import Catalog
        from parityforge.db.entries import entry_facts

        with Catalog(catalog, read_only=True) as opened:
            entry = opened.get(code)
        memory = DegradingMemory.of_code(entry.parameters, words, probability, test_interval)
        corrected = entry_facts(entry)["correct"]
    elif code is None and length is not None and dimension is not None and distance is not None:
        memory = DegradingMemory(length, dimension, distance, words, probability, test_interval)
        corrected = (distance - 1) // 2
    else:
        raise InputError("Give either a code's id, or --length, --dimension and --distance.")

    found = lifetime(memory)
    result, rows = asdict(memory) | found.to_json(), _rows(found)
    if simulate or trials is not None:
        run = simulate_lifetime(memory, 10_000 if trials is None else trials, seed)
        result["simulated"] = run._asdict()
        interval = f"{run.confidence:.0%} interval {run.lower:.6g} to {run.upper:.6g}"
        rows.insert(1, ("simulated", f"{run.mean:.6g}", f"{interval}, {run.trials} trials"))
    if plot is not None:
        from parityforge.analysis.mttf.plot import plot_lifetime

        plot_lifetime(memory, plot, trials or 1000, seed)
        note(f"Wrote {plot}.")
    title = (
        f"{words} words of {memory.length} cells; "
        f"the memory fails on reading a word with {memory.distance - 1} or more defects."
    )
    remark = f"{_ASSUMPTION} {_beside_the_decoder(memory.distance - 2, corrected)}"
    text = f"{title}\n\n{table(['figure', 'value', 'meaning'], rows)}\n\n{remark}"
    emit(result | {"assumes": _ASSUMPTION}, text, as_json, plot)


def _beside_the_decoder(survived: int, corrected: int) -> str:
    """Whether the model survives more defects in a word than an exported decoder is sure to."""
    if survived <= corrected:
        return "This code's decoder needs no such record to survive as many defects."
    return (
        f"So the model survives {counted(survived, 'defect')} in a word, where the exported "
        f"decoder corrects {counted(corrected, 'error')}: the memory may fail sooner."
    )


def _rows(found: "Lifetime") -> list[tuple[str, str, str]]:
    figures: list[tuple[str, tuple[float, ...], str]] = [
        ("MTTF", (found.lower, found.upper), "bounds, in reads"),
        ("uncoded MTTF", (found.uncoded,), "the same data without a code"),
        ("time gain", found.time_gain, "bounds on the MTTF over the uncoded one"),
        ("surface gain", found.surface_gain, "k/n times the time gain"),
        ("sum (1)", (found.sum_1,), "mean time until some word has failed"),
        ("bound (3)", (found.bound_3,), "closed form below sum (1)"),
        ("bound (3), simple", (found.bound_3_simple,), "its weaker form"),
        ("sum (2)", (found.sum_2,), "MTTF of infinitely many words"),
        ("bound (4)", (found.bound_4,), "closed form below sum (2)"),
        ("integral (5)", (found.integral_5,), "mean time until some word has one defect more"),
        ("bound (5)", (found.bound_5,), "closed form below the integral"),
    ]
    return [
        (name, " to ".join(f"{value:.6g}" for value in values), meaning)
        for name, values, meaning in figures
    ]
