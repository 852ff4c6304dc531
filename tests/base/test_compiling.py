"""A signal is never lost, wherever in the compiler it arrives."""

import os
import subprocess
import sys

import pytest

IN_THE_COMPILER = """
import os, signal, time
from numba.core.codegen import CPUCodeLibrary
from parityforge.algebra.jit import inline, kernel

signal.signal(signal.{signal}, signal.default_int_handler)
hook = CPUCodeLibrary._object_compiled_hook

def signalling(module, code):  # LLVM calls it through ctypes.
    if not sent:
        sent.append(os.kill(os.getpid(), signal.{signal}))
        time.sleep(0.5)
    hook(module, code)

sent, CPUCodeLibrary._object_compiled_hook = [], signalling

@{decorator}
def answer():
    return 7

try:
    answer()
except KeyboardInterrupt:
    print("interrupted")
print(answer())
"""
IN_A_CALLBACK = """
import ctypes, signal, time
from parityforge.base.process import interrupt_on_signals

interrupt_on_signals()
try:
    ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGTERM))()
    time.sleep(20)
except KeyboardInterrupt:
    print("interrupted")
"""


def printed_by(script, folder):
    environment = os.environ | {"PARITYFORGE_CACHE": str(folder)}
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, text=True, capture_output=True
    )
    return done.stdout.split(), done.stderr


@pytest.mark.parametrize(("decorator", "signal"), [("kernel", "SIGTERM"), ("inline", "SIGINT")])
def test_a_signal_inside_llvm_interrupts_and_spoils_nothing(decorator, signal, tmp_path):
    script = IN_THE_COMPILER.format(decorator=decorator, signal=signal)
    assert printed_by(script, tmp_path) == (["interrupted", "7"], "")


def test_a_command_gets_an_interrupt_that_any_callback_has_swallowed(tmp_path):
    assert printed_by(IN_A_CALLBACK, tmp_path) == (["interrupted"], "")
