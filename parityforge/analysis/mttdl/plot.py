"""The mean time to data loss against the repair rate (Cassuto 2008, Figures 3.8 and 3.10)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from parityforge.analysis.mttdl.chain import DiskRates, Tolerance, solve_chains

_SLOWEST, _QUICKEST, _POINTS = 0.01, 10.0, 25


def mttdl_figure(codes: Mapping[str, Tolerance], rates: DiskRates) -> Figure:
    """One curve for each code, over the thesis's repair rates and as far as the given one."""
    own = rates.repair or _SLOWEST
    repairs = np.geomspace(min(_SLOWEST, own), max(_QUICKEST, own), _POINTS)
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    random, clustered = figure.subplots(1, 2, sharey=True)
    for name, tolerance in codes.items():
        hours = [solve_chains(tolerance, replace(rates, repair=float(mu))) for mu in repairs]
        style = "--" if name.startswith("MDS") else "-"
        label = f"{name} (estimated)" if tolerance.ends else name
        for axes, kind in ((random, "random"), (clustered, "clustered")):
            (line,) = axes.loglog(repairs, [getattr(h, kind) for h in hours], style, label=label)
            if ends := [point.interval[kind] for point in hours if point.interval]:
                axes.fill_between(repairs, *np.transpose(ends), color=line.get_color(), alpha=0.2)
    random.set(title=f"Random failures, {rates.failure:.3g} an hour", ylabel="MTTDL, in hours")
    clustered.set(title=f"And clustered ones, {rates.cluster:.3g} an hour")
    for axes in (random, clustered):
        axes.set(xlabel="repairs an hour")
        axes.grid(alpha=0.3)
    random.legend()
    return figure
