"""Values in words, for the terminal and the web pages alike."""

from math import log

from parityforge.base.content import Json, JsonObject, is_bounds

ID_DIGITS = 12
"""How much of an id is shown."""


def duration(seconds: float) -> str:
    """A time in the unit that suits it.

    >>> duration(0.26), duration(75), duration(4000), duration(4e5)
    ('0.3 s', '75 s', '67 min', '4.6 days')
    """
    units = (("s", 1, 120), ("min", 60, 120), ("h", 3600, 48), ("days", 86400, 730))
    name, size = next(
        ((name, size) for name, size, most in units if seconds < size * most), ("years", 31557600)
    )
    amount = seconds / size
    return f"{amount:{'.1f' if amount < 10 else '.0f' if amount < 1e6 else '.1e'}} {name}"


def counted(count: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "code"), counted(1200, "run")
    ('1 code', '1,200 runs')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def percentage(part: int, whole: int) -> str:
    """Rounded down, so that 100% means all.

    >>> percentage(99_999, 100_000)
    '99.99%'
    """
    return f"{10_000 * part // whole / 100:.2f}%"


def value_text(value: Json) -> str:
    """A parameter. Bounds are never shown as if they were the value.

    >>> value_text({"lower": 17, "upper": 20}), value_text([True, {"a": 0.123456789}])
    ('between 17 and 20', '[yes, {a: 0.123457}]')
    """
    if is_bounds(value):
        lower, upper = value["lower"], value["upper"]
        if lower is None or upper is None:
            return f"at most {upper}" if lower is None else f"at least {lower}"
        return f"between {lower} and {upper}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {value_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(value_text, value)) + "]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def count_text(count: Json, base: int = 2) -> str:
    """A count, or bounds on one: in digits while they are few, and else as a power.

    >>> count_text(4**9), count_text(4**90, 4), count_text(10**20), count_text(4**9, 4)
    ('262144', '4^90', 'about 2^66.44', '262144 (4^9)')
    """
    if is_bounds(count):
        return value_text({end: value and count_text(value, base) for end, value in count.items()})
    if not isinstance(count, int) or (count < 10**15 and (base == 2 or count < base)):
        return value_text(count)
    return f"{count} ({power_text(count, base)})" if count < 10**15 else power_text(count, base)


def power_text(count: int, base: int) -> str:
    """A count as a power: exactly if it is a small multiple of one.

    >>> power_text(4**9, 4), power_text(2 * 4**9, 4), power_text(8089014, 4)
    ('4^9', '2 * 4^9', 'about 4^11.47')
    """
    factor, power = count, 0
    while factor and factor % base == 0:
        factor, power = factor // base, power + 1
    if factor >= base:
        return f"about {base}^{log(count, base):.2f}"
    if power == 0:
        return str(factor)
    return f"{base}^{power}" if factor == 1 else f"{factor} * {base}^{power}"


def origin_text(origin: JsonObject) -> str:
    """How a code came into the catalog.

    >>> origin_text({"how": "import", "file": "h.alist", "version": "0.1.0"})
    'imported from h.alist with parityforge 0.1.0'
    """
    how = {
        "search": f"found by a search with seed {origin.get('seed')}",
        "construction": "constructed",
        "import": f"imported from {origin.get('file')}",
    }.get(str(origin.get("how")), "added")
    published = f"; published in {origin['published']}" if origin.get("published") else ""
    return f"{how} with parityforge {origin.get('version')}{published}"


def comparison_text(gain: int, things: str) -> str:
    """The middle of a sentence that sets one number beside another.

    >>> comparison_text(1, "bits"), comparison_text(0, "bits")
    ('more bits than', 'as many bits as')
    """
    if not gain:
        return f"as many {things} as"
    return f"{'more' if gain > 0 else 'fewer'} {things} than"
