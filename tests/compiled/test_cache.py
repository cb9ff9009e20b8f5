"""When code is compiled, and what becomes of a cache in trouble. Each case is a process with a small task."""

import os
import signal
import subprocess
import sys
import time

import pytest

import h2thermo_plugin as h2
from helpers import flasher, python

TASK = """
import sys, threading
from typing import NamedTuple
from h2thermo_plugin.compiled import tasks

class Line(NamedTuple):
    slopes: list[float]

class Other(NamedTuple):
    slopes: list[float]

def rise(line, numbers, out) -> int:
    out[0][0] = line.slopes[0] * numbers[0]
    return 7

def run(results=[]):
    results.append(task(model, [3.0], 1, 1))
    return results

task, model = tasks.Task(rise, "a line"), tasks.Model(Line([2.0]))
exec(sys.argv[1])
assert run() and all(result == (7, [[6.0]]) for result in run())
print(model.variants[task].native is not None, "numba" in sys.modules)
"""


@pytest.fixture
def start(tmp_path):
    (script := tmp_path / "line.py").write_text(TASK, "utf-8")

    def process(mode="always", before="", cache=tmp_path / "cache"):
        environment = os.environ | {"H2THERMO_COMPILE": mode, "NUMBA_CACHE_DIR": str(cache)}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([sys.executable, script, before], env=environment, text=True, **pipes)

    return process


def ending(process):
    """Whether it ran compiled code, whether it imported numba, and what it said."""
    out, said = process.communicate()
    assert process.returncode == 0, said
    return *(word == "True" for word in out.split()), said


def test_the_life_of_a_cache(start, tmp_path):
    spend = "run(); model.variants[task].spent = {}"
    assert ending(start("auto", spend.format(1.0))) == (False, False, "")  # too little to compile for
    assert ending(start("never", spend.format(1e3))) == (False, False, "")
    together = [start("auto", spend.format(1e3)) for _ in range(2)]
    for is_compiled, _, said in map(ending, together):
        assert is_compiled and len(said.splitlines()) <= 1
    (file,) = (tmp_path / "cache" / "h2thermo").iterdir()
    assert ending(start("auto")) == (False, False, "")  # too little even to load for
    assert ending(start("auto", spend.format(1.0))) == (True, False, "")

    whole = file.read_bytes()
    file.write_bytes(whole[:500] + bytes([whole[500] ^ 1]) + whole[501:])
    assert ending(start()) == (True, True, "h2thermo: compiling a line, which takes some seconds, once\n")
    assert ending(start()) == (True, False, "")

    script = tmp_path / "line.py"
    script.write_text(TASK.replace("return 7", "return 8").replace("(7,", "(8,"), "utf-8")
    assert ending(start())[:2] == (True, True)  # the old code would have returned 7


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a limit on the size of files")
def test_a_full_or_unwritable_cache_costs_only_a_notice(start, tmp_path):
    (tmp_path / "file").touch()  # nothing can be made below a file, even by root
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)); sys.dont_write_bytecode = True"
    for process in (start(cache=tmp_path / "file" / "cache"), start(before=full)):
        is_compiled, _, said = ending(process)
        assert is_compiled and "NUMBA_CACHE_DIR" in said
    assert list((tmp_path / "cache" / "h2thermo").iterdir()) == []


def test_threads_compile_once(start):
    before = "threads = [threading.Thread(target=run) for _ in range(4)]; [t.start() for t in threads]"
    assert ending(start(before=before + "; [t.join() for t in threads]"))[2].count("compiling") == 1


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_fork_while_another_thread_compiles(start):
    before = """
import os, signal, time, warnings
warnings.simplefilter("ignore", DeprecationWarning)  # of any fork beside threads
threading.Thread(target=run).start()
while "numba" not in sys.modules:
    time.sleep(0.001)
if (child := os.fork()) == 0:
    signal.alarm(60)
    os._exit(tasks.Task(rise, "another line")(tasks.Model(Other([4.0])), [3.0], 1, 1) != (7, [[12.0]]))
assert os.waitpid(child, 0)[1] == 0
"""
    assert ending(start(before=before))[0]


def test_only_portable_code_serves_another_processor(start):
    ahead = "task.variant(model.layout()).precompile(portable={})"
    elsewhere = """
from h2thermo_plugin.compiled import machine
other = machine.this_processor()._replace(features="")
tasks.this_processor = lambda: other
run(); model.variants[task].spent = 1.0
"""
    for portable in (False, True):
        ending(start("never", ahead.format(portable)))
        assert ending(start("auto", elsewhere)) == (portable, False, "")


def test_a_large_mixture_needs_little_stack_and_leaves_no_memory_behind(compiled):
    h2.phase_envelope(flasher("H2", "CH4"), [0.1, 0.9]), flasher("H2", "CH4").flash(T=150, P=3e6, zs=[0.5, 0.5])
    code = """
import threading, tracemalloc, h2thermo_plugin as h2
lumps = [h2.PseudoComponent(f"L{i}", MW=80.0 + i, SG=0.68 + i / 1000) for i in range(98)]
built, zs = h2.flasher(["H2", "CH4", *lumps], liquids=2), [0.1, 0.8] + [0.1 / 98] * 98
def work():
    envelope = h2.phase_envelope(built, zs)
    T, P = envelope.cricondentherm.T, envelope.cricondentherm.P
    print(*(built.flash(T=T + step, P=P, zs=zs).phase for step in (-0.1, 0.1)))
    tracemalloc.start()
    built.flash(T=300.0, P=5e6, zs=zs)
    now, most = tracemalloc.get_traced_memory()
    print(now < 80_000 < most)  # one matrix
threading.stack_size(256 * 1024)
threading.Thread(target=work).start()
"""
    assert python(code, env=os.environ | {"H2THERMO_COMPILE": "always"}).stdout.split() == ["VL", "V", "True"]


def test_a_broken_compiler_leaves_plain_python_and_says_so(start):
    is_compiled, _, said = ending(start("auto", "sys.modules['numba'] = None; run(); model.variants[task].spent = 1e3"))
    assert not is_compiled and "RuntimeWarning: a line could not be compiled" in said


def test_a_small_job_loads_no_compiler(tmp_path):
    code = """
import sys, h2thermo_plugin as h2
built = h2.flasher(["H2", "CH4"])
built.flash(P=1e6, H=0.0, zs=[0.2, 0.8]), h2.evaluate(built, [140, 300], 5e6, [0.2, 0.8], properties=["VF"])
print(sorted({"numba", "llvmlite", "CoolProp", "h2thermo_plugin.correlations.helmholtz.mixture"} & set(sys.modules)))
"""
    done = python(code, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "H2THERMO_COMPILE": ""})
    assert (done.stdout.strip(), done.stderr) == ("[]", "")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs to send SIGINT")
def test_ctrl_c_ends_a_long_call(compiled):
    h2.evaluate(flasher("H2", "CH4"), 140, 5e6, [0.5, 0.5])
    code = """
import signal, numpy as np, h2thermo_plugin as h2
signal.signal(signal.SIGINT, signal.default_int_handler)
built = h2.flasher(["H2", "CH4"])
before = h2.evaluate(built, [140], 5e6, [0.5, 0.5])["VF"]
try:
    print(flush=True)
    h2.evaluate(built, np.full((20000, 1), 140.0), np.full(10000, 5e6), [0.5, 0.5], properties=[], threads=2)
except KeyboardInterrupt:
    print(before == h2.evaluate(built, [140], 5e6, [0.5, 0.5])["VF"])
"""
    environment = os.environ | {"H2THERMO_COMPILE": "always"}
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, env=environment) as process:
        process.stdout.readline()
        time.sleep(1.0)
        process.send_signal(signal.SIGINT)
        try:  # the whole call would take a quarter of an hour
            assert process.communicate(timeout=120)[0].strip() == "[ True]"
        finally:
            process.kill()


def test_bad_choices():
    with pytest.raises(ValueError, match="auto, always, never"):
        h2.set_compilation("sometimes")
    with pytest.raises(ValueError, match="nothing to compile"):
        h2.precompile("stock")
