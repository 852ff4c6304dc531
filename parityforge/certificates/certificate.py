"""What a certificate is made of, and the files that it becomes."""

import hashlib
import json
from dataclasses import dataclass
from importlib.resources import files
from string import Template

from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.wording import duration

USUAL_SECONDS = 60.0
"""The longest check that is written unasked. A machine five times slower stays under 5 minutes."""

_COMMANDS = {
    "check_bound.py": "python3 -I check_bound.py",
    "check_code.py": "python3 -I check_code.py",
    "check_ones.py": "python3 -I check_ones.py",
    "check_count.py": "",
    "search.py": "python3 -I check_count.py python3 -I search.py",
    "search.c": """\
if ! command -v "${CC:=cc}" >/dev/null; then
    echo "NOT CHECKED: this claim needs a C compiler, as cc or in CC." >&2
    exit 2
fi
build=$(mktemp -d)
trap 'rm -r "$build"' EXIT
trap 'exit 130' HUP INT TERM
"$CC" -O3 -march=native search.c -o "$build/search" 2>/dev/null ||
    "$CC" -O3 search.c -o "$build/search"
python3 -I check_count.py "$build/search\"""",
}


class _Script(Template):
    delimiter = "%"


@dataclass(frozen=True)
class Certificate:
    """A claim with its proof. ``argument`` and ``programs`` name files in ``referee/``."""

    statement: str
    claim: JsonObject
    proof: JsonObject
    argument: str
    programs: tuple[str, ...]
    seconds: float
    """Roughly how long the check takes on one core."""
    left_out: str = ""
    """What else the run claims."""

    @property
    def needs_compiler(self) -> bool:
        return any(name.endswith(".c") for name in self.programs)

    def files(self) -> dict[str, str]:
        """The text of each file by its name, with check.sh last."""
        texts = {
            "claim.txt": f"{self.statement}\n",
            "claim.json": _json_text(self.claim),
            "certificate.json": _json_text(self.proof),
            "argument.md": _referee_file(self.argument),
        } | {name: _referee_file(name) for name in self.programs}
        needs = "Python 3.8 or later"
        if self.needs_compiler:
            needs += ", and GCC or Clang"
        script = _Script(_referee_file("check.sh")).substitute(
            needs=needs,
            commands="\n".join(filter(None, map(_COMMANDS.get, self.programs))),
            digests="\n".join(f'    "{name}": "{_digest(name, texts[name])}",' for name in texts),
        )
        return texts | {"check.sh": script}


def require_time(run: int, seconds: float, time_limit: float) -> None:
    """Refuse a certificate whose check would take longer than the limit."""
    if seconds > time_limit:
        cost = "far too long"
        if seconds < 10**7:
            cost = f"about {duration(seconds)}, which only a larger --time-limit allows"
        raise InputError(
            f"A certificate of run {run} would be too large: its check would take {cost}."
        )


def _referee_file(name: str) -> str:
    return files("parityforge.certificates.referee").joinpath(name).read_text(encoding="utf-8")


def _digest(name: str, text: str) -> str:
    if name.endswith(".json"):
        text = json.dumps(json.loads(text), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def _json_text(content: JsonObject) -> str:
    """With a line for each key, and for each row of a matrix or item of a list."""

    def spelled(value: Json) -> str:
        if value and isinstance(value, list):
            rows = (json.dumps(row, separators=(",", ":")) for row in value)
            return "[\n    " + ",\n    ".join(rows) + "\n  ]"
        return json.dumps(value)

    return "{\n" + ",\n".join(f'  "{key}": {spelled(content[key])}' for key in content) + "\n}\n"
