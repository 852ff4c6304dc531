"""Joining the two sides of an if whose condition is not a constant."""

import re

from parityforge.formats.parsing.equations.signals import Signals, Wire
from parityforge.formats.parsing.equations.tokens import Tokens, is_name
from parityforge.formats.parsing.equations.words import Gates

_CONTROL = re.compile(
    r"cl(oc)?k|re?se?t|cl(ea)?r|edge|event|valid|vld|load|start|^(and|or|not)$"
    r"|(^|_)(en|ena|enable|we|ce|wr|wen|write|req)(_|$)",
    re.IGNORECASE,
)


def merged(
    before: Signals, yes: Signals, no: Signals, *, condition: Tokens, truth: int, line: int
) -> Signals:
    """The signals after a branch that depends on the inputs.

    A clock, an enable or a reset only says when a register takes its value, so the side that
    holds it or clears it is passed over.
    """
    names = [token.text for token in condition if is_name(token.text)]
    is_control = before.language != "c" and bool(names) and all(map(_CONTROL.search, names))
    gates, after = Gates(line), before.fork()
    after.shapes = no.shapes | yes.shapes
    for name, blame in (yes.spoiled | no.spoiled).items():
        if before.spoiled.get(name) != blame:
            after.spoil(name, blame)
    for signal in yes.numbers.keys() | no.numbers.keys():
        if yes.numbers.get(signal) != no.numbers.get(signal):
            after.spoil(signal.name, line)
    for signal in yes.values | no.values:
        one, other = yes.values.get(signal, {}), no.values.get(signal, {})
        if one is other:
            continue
        bits = {}
        for index in one | other:
            moving = {bit for bit in (one.get(index, 0), other.get(index, 0)) if bit not in (0, 1)}
            if is_control and len(moving) < 2:
                bits[index] = moving.pop() if moving else other.get(index, one.get(index, 0))
            else:
                wire = Wire(signal, index)
                bits[index] = gates.chosen(truth, yes.bit(wire), no.bit(wire))
        after.values[signal] = bits
    return after
