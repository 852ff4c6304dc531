"""A code over GF(256) that was made for a demand. It keeps its own H, and what it says of racks."""

import time
from collections.abc import Sequence
from dataclasses import asdict, replace
from operator import index

import numpy as np

from parityforge.algebra.byte_field import byte_field
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import rank, solve
from parityforge.base.content import JsonObject, proven
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.by_racks import fatal_rack_losses, is_checkable
from parityforge.checkers.erasure.demand import Demand
from parityforge.checkers.erasure.over_bytes import profile_over_bytes, with_estimates
from parityforge.constructions.array.measures import measure, require_size
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.array_code import data_disks
from parityforge.constructions.code import Verdict
from parityforge.constructions.disk_family import estimate_name, fatal_name
from parityforge.constructions.rc.byte_code import ByteRcCode
from parityforge.constructions.rc.interleaving import checked_positions


class DemandCode(ByteRcCode):
    """H need not be systematic: its rows show the local groups, and prove the distance.

    The code is valid only if it meets the demand's part about racks. Its distance and its reads are
    measured like those of any code, so it keeps no demand for them.

    >>> code = DemandCode(np.array([[1, 0, 1, 0], [0, 1, 0, 1]]), [2, 3], Demand(0, 1, 2))
    >>> code.check().parameters["survive_racks"]
    1
    """

    def __init__(self, check: Matrix, parity_positions: Sequence[int], demand: Demand) -> None:
        field, (height, length) = byte_field(), check.shape
        require_size(height, length, field)
        places = sorted(checked_positions(parity_positions, length, height))
        self._check, self._racks = field.array(check), _part_about_racks(demand, length, height)
        equations = solve(self._check[:, places], np.delete(self._check, places, axis=1), field)
        if equations is None or rank(self._check[:, places], field) < height:
            raise InputError("The definition of this rc code has the wrong parity positions.")
        super().__init__(equations.T.tolist(), places)
        if demand.in_rack:
            self.repair_rack_size = demand.rack_size

    def definition(self) -> JsonObject:
        return {
            "check": [row.tobytes().hex() for row in self._check],
            "parity_positions": list(self.parity_positions),
            "demand": {name: value for name, value in asdict(self._racks).items() if value},
        }

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> ByteRcCode:  # type: ignore[override]
        """Either kind of rc code over GF(256)."""
        if "check" not in definition:
            return ByteRcCode.from_definition(definition, field)
        check = np.array([list(bytes.fromhex(row)) for row in definition["check"]], dtype=np.uint8)
        demand: JsonObject = {name: index(value) for name, value in definition["demand"].items()}
        return cls(check, definition["parity_positions"], Demand(**demand))

    def _check_matrix(self) -> Matrix:
        return self._check

    def check(self, time_limit: float | None = None) -> Verdict:
        """Count the fatal losses of each size, or else sample them, and try the racks."""
        deadline = None if time_limit is None else time.monotonic() + time_limit
        profile = profile_over_bytes(self._check, self.redundancy, deadline=deadline)
        left = None if deadline is None else max(0.0, deadline - time.monotonic())
        parameters = measure(self, left, profile) | {
            "data_columns": self.length - self.redundancy,
            "parity_positions": list(self.parity_positions),
        }
        for size in range(1, min(self.redundancy, profile.most_counted + 1)):
            if fatal := profile.fatal(size):
                parameters[fatal_name(size)] = fatal
        for row in with_estimates(profile, self._check, self.redundancy).estimates():
            figures = {name: row[name] for name in ("estimate", "interval", "samples", "total")}
            parameters[estimate_name(row["erasures"])] = figures
        return self._refusal(parameters) or Verdict(True, parameters | self._rack_figures())

    def _refusal(self, parameters: JsonObject) -> Verdict | None:
        demand, length = self._racks, self.length
        if demand.racks and demand.largest_loss(length) >= proven(parameters["distance"]):
            if not is_checkable(length, self.redundancy, demand):
                reason = f"The losses of {demand.loss_words} are too many to check."
                return Verdict(False, parameters, {"losses": demand.losses(length)}, reason)
            fatal, disks = fatal_rack_losses(self._check, demand)
            if fatal:
                reason = f"The code does not survive {demand.loss_words}: {fatal:,} are fatal."
                return Verdict(False, parameters, {"columns": disks}, reason)
        if demand.in_rack and (
            leaving := demand.leaving_rack(repair_plan(self).sources, data_disks(self))
        ):
            reason = f"Disk {leaving[0]} cannot be rebuilt within its rack of {demand.rack_size}."
            return Verdict(False, parameters, {"columns": leaving}, reason)
        return None

    def _rack_figures(self) -> JsonObject:
        demand = self._racks
        figures: JsonObject = {"rack_size": demand.rack_size} if demand.rack_size else {}
        if demand.racks:
            figures |= {"survive_racks": demand.racks, "survive_disks": demand.disks}
        if demand.in_rack:
            every = replace(demand, repair_all=True).leaving_rack(repair_plan(self).sources, ())
            figures |= {"repair_in_rack": True, "repair_all_in_rack": not every}
        return figures

    def describe(self) -> str:
        """The systematic form, which is how the parities are computed, and the local groups."""
        lines = [self._table("The systematic H over GF(256), with a column for each disk")]
        for row in self._check:
            if len(group := np.flatnonzero(row)) <= self.length - self.redundancy:
                lines.append(f"Local group: disks {', '.join(map(str, group))}.")
        return "\n".join(lines)


def _part_about_racks(demand: Demand, length: int, redundancy: int) -> Demand:
    if not (demand.racks or demand.in_rack):
        return Demand()
    size, disks = demand.rack_size or 0, demand.disks if demand.racks else 0
    if size < 1 or min(demand.racks, disks) < 0 or demand.racks * size + disks > redundancy:
        raise InputError(f"No code of {length} disks and {redundancy} parities has this demand.")
    in_rack = bool(demand.in_rack)
    return Demand(disks, demand.racks, size, None, in_rack and bool(demand.repair_all), in_rack)
