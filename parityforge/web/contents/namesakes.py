"""Telling apart the codes of a list that have the same title."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from parityforge.base.content import JsonObject
from parityforge.base.wording import ID_DIGITS
from parityforge.constructions.registry import FAMILIES, family, figure
from parityforge.db.entries import Entry, numbers_in

_MOST_FIGURES = 3


def differences(
    entries: Sequence[Entry], values: Sequence[JsonObject], columns: Collection[str]
) -> list[str]:
    """For each code, what the list's ``columns`` do not show of how it differs from its namesakes.

    ``values`` has the parameters of each. The text is empty where the columns say enough.
    """
    groups: dict[str, list[tuple[Entry, dict[str, str]]]] = defaultdict(list)
    for entry, own in zip(entries, values, strict=True):
        groups[entry.title].append((entry, _figures(entry, own)))
    texts = {}
    for group in groups.values():
        for place, (entry, own) in enumerate(group):
            alike = [
                figures
                for other, figures in group
                if other is not entry and all(figures.get(c) == own.get(c) for c in columns)
            ]
            twin = next((other for other, figures in group[:place] if figures == own), None)
            if twin:
                texts[entry.id] = f"the same figures as {twin.id[:ID_DIGITS]}, with another matrix"
            else:
                texts[entry.id] = _telling(entry, own, alike)
    return [texts[entry.id] for entry in entries]


def _figures(entry: Entry, values: JsonObject) -> dict[str, str]:
    """A code's numbers as text, those of its family's columns first."""
    first = family(entry.family).columns if entry.family in FAMILIES else ()
    numbers = [name for name, _, _ in numbers_in(values)]
    names = [name for name in dict.fromkeys((*first, *numbers)) if name in values]
    return {name: figure(name, [entry.family]).text(values[name], values) for name in names}


def _telling(entry: Entry, own: dict[str, str], others: Sequence[dict[str, str]]) -> str:
    """The first few figures in which it differs from others. One that they lack tells less."""
    names = [name for name in own if any(o.get(name, own[name]) != own[name] for o in others)]
    names = names or [name for name in own if any(name not in other for other in others)]
    labelled = (f"{figure(name, [entry.family]).label}: {own[name]}" for name in names)
    return "; ".join([*labelled][:_MOST_FIGURES])
