"""Says at once if pip could not install Daynight here without a compiler. `make` runs it before it installs anything.

It runs on any Python from 3.6. The limits are those of the wheels of constraints.txt, which `make wheels` checks.
"""

import platform
import sys
import sysconfig
from typing import NamedTuple

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
OLDEST_GLIBC, OLDEST_MACOS = (2, 28), (15,)
MACOS_NOT_TOLD = "10.16"  # what any later macOS says to a Python that was built for an earlier one
MACHINES = {"Linux": ("x86_64", "aarch64"), "Darwin": ("arm64",), "Windows": ("AMD64",)}
SUPPORTED = (
    "Daynight installs with Python 3.11 to 3.14 on Linux (x86-64 or ARM64, with glibc 2.28 or later), on macOS 15 or "
    "later with Apple silicon, and on Windows (x86-64). See docs/deployment.md."
)


class Host(NamedTuple):
    python: str
    build: str  # "CPython", or what sets this Python apart from the usual one
    system: str
    machine: str
    release: str  # of macOS, or of glibc on Linux


def this_host() -> Host:
    build, (library, release) = platform.python_implementation(), platform.libc_ver()
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        build = "free-threaded Python"
    if sys.maxsize < 2**32:
        build = "32-bit Python"
    release = release if library == "glibc" else platform.mac_ver()[0]
    return Host(platform.python_version(), build, platform.system(), platform.machine(), release)


def _numbers(version: str) -> "tuple[int, ...]":
    return tuple(int(part) for part in version.split(".")[:2] if part.isdecimal())


def obstacle(host: Host) -> str:
    """Why Daynight cannot be installed there, or nothing. What another Python would not cure comes first."""
    if (host.system, host.machine) == ("Darwin", "x86_64"):
        return (
            "Numba and pikepdf have no ready-made packages for Intel Macs. If this Mac has Apple silicon, its Python "
            "is one for Intel: install one for Apple silicon."
        )
    if host.machine not in MACHINES.get(host.system, ()):
        return f"Some of Daynight's libraries have no ready-made packages for {host.system} on {host.machine}."
    if host.system == "Darwin" and host.release != MACOS_NOT_TOLD and _numbers(host.release) < OLDEST_MACOS:
        return f"pikepdf has no ready-made package for macOS {host.release}."
    if host.system == "Linux" and _numbers(host.release) < OLDEST_GLIBC:
        library = f"glibc {host.release}" if host.release else "a Linux without glibc, such as Alpine"
        return f"Some of Daynight's libraries have no ready-made packages for {library}."
    if host.build != "CPython" or not OLDEST_PYTHON <= _numbers(host.python) <= NEWEST_PYTHON:
        name = "Python" if host.build == "CPython" else host.build
        return (
            f"Some of Daynight's libraries have no ready-made packages for {name} {host.python}. Delete the folder "
            ".venv if there is one, and name another Python: make run PYTHON=python3.13"
        )
    return ""


if __name__ == "__main__":
    why = obstacle(this_host())
    sys.exit(f"{why}\n{SUPPORTED}" if why else 0)
