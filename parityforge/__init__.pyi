from .analysis.capacity.channel import Capacity as Capacity
from .analysis.capacity.channel import StuckChannel as StuckChannel
from .analysis.capacity.channel import capacity as capacity
from .analysis.capacity.simulation import Simulation as Simulation
from .analysis.capacity.simulation import simulate_channel as simulate_channel
from .analysis.comparison.figures import compare as compare
from .analysis.faults.counts import FaultCounts as FaultCounts
from .analysis.faults.counts import fault_counts as fault_counts
from .analysis.list_decoding.bounds import interpolation_costs as interpolation_costs
from .analysis.list_decoding.bounds import list_size_bounds as list_size_bounds
from .analysis.list_decoding.miscorrection import mds_weights as mds_weights
from .analysis.list_decoding.miscorrection import miscorrection_bounds as miscorrection_bounds
from .analysis.mttdl.chain import DiskRates as DiskRates
from .analysis.mttdl.chain import mttdl as mttdl
from .analysis.mttf.model import DegradingMemory as DegradingMemory
from .analysis.mttf.model import Lifetime as Lifetime
from .analysis.mttf.model import lifetime as lifetime
from .analysis.mttf.plot import plot_lifetime as plot_lifetime
from .analysis.mttf.simulation import SimulatedLifetime as SimulatedLifetime
from .analysis.mttf.simulation import simulate_lifetime as simulate_lifetime
from .analysis.programming import fraction_saved as fraction_saved
from .analysis.programming import pulses_saved as pulses_saved
from .base.errors import CheckError as CheckError
from .base.errors import InputError as InputError
from .base.errors import ParityforgeError as ParityforgeError
from .base.errors import RunError as RunError
from .checkers.distance.minimum import Distance as Distance
from .checkers.distance.minimum import minimum_distance as minimum_distance
from .checkers.erasure.profile import ErasureProfile as ErasureProfile
from .checkers.weights import weight_distribution as weight_distribution
from .constructions.array.code import MatrixArrayCode as MatrixArrayCode
from .constructions.array.measures import array_costs as array_costs
from .constructions.array.measures import erasure_profile as erasure_profile
from .constructions.array_code import ArrayCode as ArrayCode
from .constructions.code import Code as Code
from .constructions.code import Verdict as Verdict
from .constructions.cyclic.code import CyclicCode as CyclicCode
from .constructions.cyclic.kappa import kappa1 as kappa1
from .constructions.cyclic.kappa import kappa2 as kappa2
from .constructions.cyclic.kappa import kappa3 as kappa3
from .constructions.limited_magnitude.bounds import (
    limited_magnitude_bound as limited_magnitude_bound,
)
from .constructions.limited_magnitude.code import LimitedMagnitudeCode as LimitedMagnitudeCode
from .constructions.limited_magnitude.metric import (
    limited_magnitude_distance as limited_magnitude_distance,
)
from .constructions.limited_magnitude.published import limited_magnitude as limited_magnitude
from .constructions.limited_magnitude.published import (
    limited_magnitude_gray as limited_magnitude_gray,
)
from .constructions.limited_magnitude.published import (
    limited_magnitude_systematic as limited_magnitude_systematic,
)
from .constructions.limited_magnitude.published import (
    limited_magnitude_two_way as limited_magnitude_two_way,
)
from .constructions.linear.classical import bch as bch
from .constructions.linear.classical import hamming as hamming
from .constructions.linear.classical import repetition as repetition
from .constructions.linear.code import LinearCode as LinearCode
from .constructions.linear.decoder import Corrected as Corrected
from .constructions.linear.decoding_promise import DecodingPromise as DecodingPromise
from .constructions.linear.fault_model import FaultModel as FaultModel
from .constructions.linear.polynomial import polynomial_code as polynomial_code
from .constructions.partially_stuck.bounds import partially_stuck_bounds as partially_stuck_bounds
from .constructions.partially_stuck.code import PartiallyStuckCode as PartiallyStuckCode
from .constructions.partially_stuck.published import partially_stuck as partially_stuck
from .constructions.partially_stuck.published import (
    partially_stuck_all_one as partially_stuck_all_one,
)
from .constructions.partially_stuck.published import partially_stuck_bch as partially_stuck_bch
from .constructions.partially_stuck.published import partially_stuck_gv as partially_stuck_gv
from .constructions.partitioned.code import PartitionedCode as PartitionedCode
from .constructions.partitioned.published.cyclic import partitioned_bch as partitioned_bch
from .constructions.partitioned.published.cyclic import partitioned_burst as partitioned_burst
from .constructions.partitioned.published.cyclic import partitioned_cyclic as partitioned_cyclic
from .constructions.partitioned.published.defect_matching import defect_matching as defect_matching
from .constructions.partitioned.published.defect_matching import read_and_match as read_and_match
from .constructions.rc.byte_code import ByteRcCode as ByteRcCode
from .constructions.rc.code import RcCode as RcCode
from .constructions.rc.published import evenodd as evenodd
from .constructions.rc.published import interleaved_parity as interleaved_parity
from .constructions.rc.published import rc as rc
from .constructions.reed_solomon.code import ReedSolomonCode as ReedSolomonCode
from .constructions.reed_solomon.code import reed_solomon as reed_solomon
from .constructions.reed_solomon.lists import HardList as HardList
from .constructions.reed_solomon.lists import SoftList as SoftList
from .constructions.word_code import Decoded as Decoded
from .constructions.word_code import Encoded as Encoded
from .constructions.word_code import WordCode as WordCode
from .db.audit import Fault as Fault
from .db.audit import audit_catalog as audit_catalog
from .db.catalog import Catalog as Catalog
from .db.entries import Entry as Entry
from .db.importing.bundled import import_bundled as import_bundled
from .db.importing.intake import import_file as import_file
from .db.importing.merge import Merged as Merged
from .db.importing.merge import merge_catalog as merge_catalog
from .db.runs import Run as Run
from .formats.export import export_code as export_code
from .formats.export import formats_for as formats_for
from .formats.reading.user_files import ReadCode as ReadCode
from .formats.reading.user_files import read_codes as read_codes
from .search.candidates.spec import CandidateSpec as CandidateSpec
from .search.cyclic.spec import CyclicSpec as CyclicSpec
from .search.linear.spec import LinearSpec as LinearSpec
from .search.memory.spec import MemorySpec as MemorySpec
from .search.partially_stuck.spec import PartiallyStuckSpec as PartiallyStuckSpec
from .search.partitioned.spec import PartitionedSpec as PartitionedSpec
from .search.plan import Estimate as Estimate
from .search.rc.spec import RcSpec as RcSpec
from .search.spec import Spec as Spec
from .shards.codec import ArrayCodec as ArrayCodec
from .shards.reading import read_shards as read_shards
from .shards.reading import salvage_shards as salvage_shards
from .shards.repair import repair_files as repair_files
from .shards.repair import repair_shards as repair_shards
from .shards.scrub import scrub_files as scrub_files
from .shards.scrub import scrub_shards as scrub_shards
from .shards.writing import write_shards as write_shards
from .workers.campaign import run_campaign as run_campaign
from .workers.runner import estimate_search as estimate_search
from .workers.runner import resume_run as resume_run
from .workers.runner import search_codes as search_codes

__version__: str
