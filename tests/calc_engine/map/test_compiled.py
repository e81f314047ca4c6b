"""Cached code is dropped when anything compiled into it changes. The expected values are sums done by hand."""

import importlib
import os
import pkgutil
import shutil
import subprocess
import sys

import numpy as np
import pytest
from numba.core.dispatcher import Dispatcher

import calc_engine.map
from calc_engine.map import kernel, rays
from calc_engine.map.compiled import dependency_digest
from tests.documents import ROOT

TOY = {
    "__init__.py": "",
    "table.csv": "4000",
    "constants.py": "from pathlib import Path\nUNITS = 1\nTENS = 20\n"
    "THOUSANDS = int((Path(__file__).parent / 'table.csv').read_text())\nUNUSED = 5\n",
    "helpers.py": "from numba import njit\n@njit\ndef hundreds():\n    return 300\n",
    "entry.py": "from calc_engine.map.compiled import cached\nfrom toy import constants\n"
    "from toy.constants import THOUSANDS, UNITS\nfrom toy.helpers import hundreds\n"
    "@cached()\ndef total():\n    return UNITS + constants.TENS + hundreds() + THOUSANDS\n",
}


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def test_numba_compiles_again_after_a_change_in_another_file_and_only_then(tmp_path, monkeypatch):
    (toy := tmp_path / "toy").mkdir()
    for name, text in TOY.items():
        (toy / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def start_again():
        """The total, and whether its code came from the cache."""
        try:
            total = importlib.import_module("toy.entry").total
            return total(), bool(total.stats.cache_hits)
        finally:
            for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
                del sys.modules[name]

    assert [start_again(), start_again()] == [(4321, False), (4321, True)]
    for file, old, new, expected in [
        ("constants.py", "UNUSED = 5", "UNUSED = 6", (4321, True)),
        ("constants.py", "UNITS = 1", "UNITS = 2", (4322, False)),
        ("constants.py", "TENS = 20", "TENS = 30", (4332, False)),
        ("helpers.py", "300", "400", (4432, False)),
        ("table.csv", "4000", "5000", (5432, False)),
    ]:
        edit(toy / file, old, new)
        assert start_again() == expected, new


def test_the_kernels_key_follows_the_engines_constants_tables_and_operators(tmp_path):
    engine = shutil.copytree(ROOT / "calc_engine", tmp_path / "calc_engine", ignore=shutil.ignore_patterns("*.nb?"))
    script = "from calc_engine.map import compiled, kernel\n"
    script += "print(compiled.dependency_digest(kernel.packet_energies.py_func))"

    def key():
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONHASHSEED": "random"}
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True).strip()

    edit(engine / "criteria/hud.py", "HUD's site", "The site")
    keys = [key()]
    assert keys == [
        dependency_digest(kernel.packet_energies.py_func)
    ]  # whatever the process, folder and unrelated files
    for file, old, new in [
        ("propagation/barrier.py", "WAVELENGTH_FT = ", "WAVELENGTH_FT = 1 + "),
        ("common/tables/vegetation.csv", ",10\n", ",10.5\n"),
        ("map/lanes.py", '("sub", "fsub")', '("sub", "fadd")'),
    ]:
        edit(engine / file, old, new)
        keys.append(key())
    assert len(set(keys)) == 4


def test_every_cached_function_of_the_map_has_the_digest_in_its_key():
    found = {
        value
        for module in pkgutil.iter_modules(calc_engine.map.__path__, "calc_engine.map.")
        for value in vars(importlib.import_module(module.name)).values()
        if isinstance(value, Dispatcher) and value.stats.cache_path
    }
    assert kernel.packet_energies in found
    for function in found:
        assert dependency_digest(function.py_func) in function._cache._index_key((), function.targetctx.codegen())


def test_every_number_of_an_array_counts(monkeypatch):
    """NumPy's own text leaves out the middle of a long one."""
    monkeypatch.setattr(rays, "WOODS_STEPS", steps := np.zeros(5000))
    before = dependency_digest(kernel.packet_energies.py_func)
    steps[2500] = 1
    assert dependency_digest(kernel.packet_energies.py_func) != before


def test_a_value_that_cannot_be_described_is_refused(monkeypatch):
    monkeypatch.setattr(rays, "WOODS_STEPS", object())
    with pytest.raises(TypeError, match="cache could not see"):
        dependency_digest(kernel.packet_energies.py_func)
