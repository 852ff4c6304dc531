"""The gates and depth of the Verilog for memory words, beside OpenTitan's and a plain decoder's."""

import json
import re

from benchmarks.harness import PARITYFORGE, run, scratch

SCRIPT = "synth -flatten; abc -g AND,XOR; opt_clean; stat; ltp"

OPENTITAN = {
    (32, "encoder"): (78, 5),
    (32, "decoder"): (201, 10),
    (64, "encoder"): (164, 6),
    (64, "decoder"): (369, 11),
}
"""Its (39,32) and (72,64) Hsiao modules by the same script, in Yosys 0.23."""

PLAIN_BYTE_DECODERS = {64: (629, 19), 128: (1263, 21)}
"""Reed-Solomon decoders for one 8-bit symbol that compare S1 with alpha^i S0 for each i."""

_BYTES = "--symbol-bits 8 --correct-symbols 1"
_SEC_DED = ("encoder", "decoder", "decoder STRICT")
_DESIGNS = [
    (32, "", _SEC_DED),
    (64, "", _SEC_DED),
    (128, "", _SEC_DED[:2]),
    (64, "--adjacent 2", _SEC_DED[:2]),
    (32, "--correct 2", _SEC_DED[:2]),
    (64, "--burst 3", _SEC_DED[:2]),
    (64, "--symbol-bits 4 --correct-symbols 1", _SEC_DED[:2]),
    (64, _BYTES, _SEC_DED[:2]),
    (128, _BYTES, _SEC_DED[:2]),
    (64, "--stuck 2", ("writer", "decoder")),
    (64, "--stuck 4", ("writer",)),
]


def gates_and_depth(text: str, module: str) -> tuple[int, int]:
    """For a module of an export with the prefix ecc. Inverters count, as gates and in the depth."""
    name, *parameters = module.split()
    top = f"hierarchy -top ecc_{name}" + "".join(f" -chparam {each} 1" for each in parameters)
    with scratch() as folder:
        (folder / "code.v").write_text(text)
        log = run(
            ["yosys", "-p", f"read_verilog -defer {folder / 'code.v'}; {top}; {SCRIPT}"]
        ).output
    gates, depth = (re.findall(key + r" *(\d+)", log)[-1] for key in ("of cells:", "length="))
    return int(gates), int(depth)


def memory_export(format: str, *options: object) -> str:
    """The answer of ``search memory``, exported with the prefix ecc."""
    with scratch() as folder:
        catalog = ["--catalog", folder / "catalog.db"]
        search = ["search", "memory", *options, "--time-limit", 5, "--engine", "inline", "--json"]
        best = json.loads(run([*PARITYFORGE, *search, *catalog]).output)["codes"][0]
        export = ["export", best, "--format", format, "--prefix", "ecc"]
        return run([*PARITYFORGE, *export, *catalog]).output


def _peer(data: int, options: str, module: str) -> tuple[int, ...]:
    if options == _BYTES and module == "decoder":
        return PLAIN_BYTE_DECODERS[data]
    return () if options else OPENTITAN.get((data, module), ())


def main() -> None:
    print("| `search memory` | Cells | Module | Gates | Depth | A peer's |\n" + "|---" * 6 + "|")
    for data, options, modules in _DESIGNS:
        text = memory_export("verilog", "--data-bits", data, *options.split())
        cells = re.findall(r"\blength=(\d+)", text)[0]
        for module in modules:
            gates, depth = gates_and_depth(text, module)
            theirs = " / ".join(map(str, _peer(data, options, module)))
            question = f"--data-bits {data} {options}".strip()
            print(
                f"| `{question}` | {cells} | {module} | {gates:,} | {depth} | {theirs} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
