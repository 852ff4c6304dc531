"""A comparison as bars: what each code loses, what it costs, and how long it lasts."""

from textwrap import fill

from matplotlib.figure import Figure

from parityforge.base.content import Json, JsonObject, is_bounds


def comparison_figure(comparison: JsonObject) -> Figure:
    """A panel for each figure, with the code's own bar first and darkest."""
    codes, size = comparison["codes"], comparison["redundancy"]
    last = [c["losses"][-1] for c in codes]
    panels = {
        f"Fatal losses of {size} disks, %": [100 * x["fatal"] / x["total"] for x in last],
        "Of the clustered ones, %": [
            100 * x["fatal_clustered"] / (x["total_clustered"] or 1) for x in last
        ],
        "Chance of loss in a year": [c["annual_loss_probability"] for c in codes],
        "MTTDL in hours, random failures": [c["mttdl_hours"]["random"] for c in codes],
        **_reads(codes, "repair_reads", "a data disk"),
        **_reads(codes, "repair_reads_all", "any disk"),
        "Parity bytes written for a byte": [c["update_cost"] for c in codes],
        "MTTDL in hours, clustered failures": [c["mttdl_hours"]["clustered"] for c in codes],
    }
    figure = Figure(figsize=(14, 6.5), layout="constrained")
    figure.suptitle(
        f"{comparison['data_columns']} data disks and {size} parity disks. "
        "A shorter bar is better, but for the MTTDL."
    )
    figure.supxlabel("\n".join(fill(note, 200) for note in comparison["notes"]), fontsize="small")
    names = [f"{c['name']} (est.)" if c["estimated"] else c["name"] for c in codes]
    colours = ["#1f4e79"] + ["#a9b7c6"] * (len(codes) - 1)
    grid = figure.subplots(2, 4, sharey=True)
    for axes, (title, values) in zip(grid.flat, panels.items(), strict=True):
        axes.bar_label(axes.barh(names, values, color=colours), fmt="%.3g", padding=3)
        axes.set_title(title, fontsize="medium")
        axes.spines[["top", "right"]].set_visible(False)
        if title.startswith(("MTTDL", "Chance")):
            room = max(10, (max(values) / min(values)) ** 0.4)
            axes.set(xscale="log", xlim=(min(values) / 10, max(values) * room))
        else:
            axes.set(xlim=(0, 1.2 * max(values) or 1))
    grid[0, 0].invert_yaxis()
    return figure


def _reads(codes: list[JsonObject], key: str, disk: str) -> dict[str, list[int]]:
    """One panel. Of bounds it shows the upper, which is what the repair plan reads."""
    reads: list[Json] = [code[key] or 0 for code in codes]
    return {f"Disks read to repair {disk}": [r["upper"] if is_bounds(r) else r for r in reads]}
