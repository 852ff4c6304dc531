"""The certificate of a shortest or largest word: the code, and a bound against each rival shape."""

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.certificates.certificate import Certificate, require_time
from parityforge.certificates.code_proof import code_proof
from parityforge.certificates.referee import check_ones
from parityforge.certificates.referee.check_bound import KINDS, Claim, refutes, rivals, statement
from parityforge.claims import claim as claims
from parityforge.claims.question import MOST_DATA, SHORTEST, Objective
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.questions import LIGHTEST
from parityforge.constructions.partitioned.bounds.linear_program import refutation
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Demand, Shape
from parityforge.db.catalog import Catalog
from parityforge.db.runs import Run
from parityforge.search.memory.claims import ODD_COLUMNS
from parityforge.search.memory.spec import MemorySpec
from parityforge.search.partitioned.claims import PURE
from parityforge.search.partitioned.spec import PartitionedSpec

_LINEAR, _PARTITIONED, _PURE = KINDS


def partitioned_certificate(catalog: Catalog, run: Run, time_limit: float) -> Certificate:
    """For a run of ``search partitioned``."""
    spec, best, bound = PartitionedSpec(**run.spec), run.details.get("best"), run.details["bound"]
    if spec.cyclic and spec.d1 is None and spec.d0 is None:
        raise InputError(f"Run {run.number} claims a Pareto front, which has no certificate.")
    proven = _proven(run, MOST_DATA) or _proven(run, SHORTEST)
    if proven is None:
        raise _not_proven(run)
    answer = best[bound["on"]] if best else 0
    if not (best or spec.length):
        raise _rests_on_search(run)
    kind = _PURE if proven.scope.kind == PURE else _PARTITIONED
    size = (spec.length, answer) if spec.length else (answer, spec.dimension)
    claim = Claim._make((kind, bound["on"], spec.field, *size, spec.d1 or 1, spec.d0 or 1, 0, None))
    left_out = "the rest of the Pareto front" * bool(run.details.get("front"))
    return _certificate(catalog, run, claim, time_limit, left_out)


def memory_certificate(catalog: Catalog, run: Run, time_limit: float) -> Certificate:
    """For a run of ``search memory``."""
    spec, best = MemorySpec(**run.spec), run.details.get("best")
    if not spec._model.is_plain:
        raise InputError(
            f"Run {run.number} is for bursts, symbols or shapes, which have no certificate: "
            "`verify` checks its code again."
        )
    promise = DecodingPromise.of(spec._model)
    is_shortest = _proven(run, SHORTEST)
    ones = best and _fewest_ones(best, spec.data_bits, promise.distance, spec.stuck + 1)
    if not best or not (is_shortest or ones):
        raise InputError(
            f"Run {run.number} has not proven a word the shortest or the lightest, "
            "so there is no claim to certify."
        )
    claim = Claim(
        _PARTITIONED if spec.stuck else _LINEAR,
        "length" if is_shortest else "ones",
        field=2,
        length=best["length"],
        dimension=spec.data_bits,
        d1=promise.distance,
        d0=spec.stuck + 1,
        adjacent=promise.adjacent * promise.has_runs,
        ones=ones and ones._asdict(),
    )
    left_out, lightest = "", _proven(run, LIGHTEST)
    if spec.optimize == "miscorrection":
        left_out = "the miscorrection"
    elif ones and ones.odd and lightest and lightest.scope.kind != ODD_COLUMNS:
        left_out = "the weight of matrices with even columns (Davydov and Tombak's theorem)"
    elif lightest and not ones:
        left_out = "the ones"
    return _certificate(catalog, run, claim, time_limit, left_out)


def _proven(run: Run, objective: Objective) -> claims.Claim | None:
    """The widest claim by which a run has settled its own question for this objective."""
    asked = run._claims[0].question if run._claims else None
    settled = (c for c in run._claims if c.objective == objective and c.is_settled)
    answering = (claim for claim in settled if asked and asked.implies(claim.question))
    return max(answering, key=lambda claim: claim.scope.is_general, default=None)


def _fewest_ones(best: JsonObject, data_bits: int, d1: int, d0: int) -> check_ones.Ones | None:
    """The claim about the ones, if they meet their bound."""
    length, checks = best["length"], best["redundancy"]
    masking, total = length - checks - data_bits, best["ones"] + best.get("masking_ones", 0)
    sides = (length, checks, d1), (length, masking, d0)
    if [check_ones.fewest(*side) for side in sides] != [best["ones"], total - best["ones"]]:
        return None
    is_level = (best["heaviest_row"] - 1) * checks < best["ones"]
    odd = not all(check_ones.binds_all(*side) for side in sides)
    return check_ones.Ones(checks, masking, total, best["heaviest_row"] * is_level, odd)


def _not_proven(run: Run) -> InputError:
    return InputError(f"Run {run.number} has not proven a code the best: there is no claim yet.")


def _rests_on_search(run: Run) -> InputError:
    return InputError(
        f"The claim of run {run.number} rests on a search and not on a bound, "
        "and such a search has no certificate."
    )


def _certificate(
    catalog: Catalog, run: Run, claim: Claim, time_limit: float, left_out: str
) -> Certificate:
    found = refutations(claim)
    if found is None:
        raise _rests_on_search(run)
    proof: JsonObject = {}
    seconds = 0.0
    if claim.dimension:
        code = catalog.get(run.codes[0]).code if run.codes else None
        if not isinstance(code, LinearCode | PartitionedCode) or (
            code.length != claim.length or code.dimension < claim.dimension
        ):
            raise InputError(f"Run {run.number} has not stored its best code yet: resume it.")
        proof, seconds = code_proof(code, claim)
    require_time(run.number, seconds, time_limit)
    programs = ("check_bound.py", "check_code.py", "check_ones.py")
    sentences = statement(claim)
    if claim.ones:
        sentences += "\n" + check_ones.statement(check_ones.Ones(**claim.ones))
    proof = {"refutations": found} | proof
    return Certificate(sentences, claim._asdict(), proof, "word.md", programs, seconds, left_out)


def refutations(claim: Claim) -> list[JsonObject] | None:
    """The simplest bound against each shape that would beat the claim; None if one has none."""
    demand, found = Demand(claim.field, claim.d1, claim.d0, claim.kind == _PURE), []
    for shape in rivals(claim):
        simple = (x for x in ("Singleton", "Hamming", "runs") if refutes(claim, shape, x, []))
        bound = next(simple, None)
        terms = [] if bound else refutation(Shape(*shape), demand)
        if terms is None:
            return None
        found.append({"shape": shape, "bound": bound or "linear programming", "terms": terms})
    return found
