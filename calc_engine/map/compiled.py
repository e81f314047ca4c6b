"""Numba's cache, made safe for code that is spread over several files, and for a disk that cannot be written.

Numba compiles into a function every constant that it reads and every function that it calls, but drops the cached
code only when the function's own file changes. So the key here also holds a digest of all that the function reaches.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import njit
from numba.core.caching import FunctionCache


def cached(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Numba keeps it beside the code, or else in the user's cache folder. With neither, each process compiles it."""

    def compile_later(function: Callable[..., Any]) -> Any:
        dispatcher = njit(function, nogil=True, **options)
        with suppress(RuntimeError):
            dispatcher._cache = _DependencyCache(function)  # as `cache=True` does with Numba's own
        return dispatcher

    return compile_later


class _DependencyCache(FunctionCache):  # type: ignore[misc]
    def _index_key(self, signature: Any, codegen: Any) -> Any:
        return super()._index_key(signature, codegen), dependency_digest(self._py_func)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # the disk is full, and the next process will compile it again
            super().save_overload(signature, compiled)


def dependency_digest(function: Callable[..., Any]) -> str:
    """A digest of the code and the values that a function reaches by name, directly or through other functions.

    A constant counts by its value, wherever that was worked out or read from. Raises TypeError for a kind of value
    that has no lasting description.
    """
    dependencies = _Dependencies(_package_of(function))
    digest = hashlib.sha256("\n".join(dependencies.describe(function)).encode())
    # An overloaded operator has no name to be reached by, so the files that hold the functions count too.
    for file in sorted(dependencies.files):
        digest.update(Path(file).read_bytes())
    return digest.hexdigest()


def _package_of(definition: Any) -> str:
    return str(getattr(definition, "__module__", "")).partition(".")[0]


def _names_in(code: CodeType) -> set[str]:
    """Those of globals and of attributes, with those of the functions inside it."""
    return set(code.co_names).union(*(_names_in(it) for it in code.co_consts if isinstance(it, CodeType)))


class _Dependencies:
    """Functions of `package` are followed. Those of a library count by their name and its version."""

    def __init__(self, package: str) -> None:
        self.package = package
        self.files: set[str] = set()
        self._visited: dict[tuple[int, frozenset[str]], int] = {}

    def describe(self, value: Any, names: frozenset[str] = frozenset()) -> Iterator[str]:
        """Text that is the same in every process. `names` are those that may be read from it, if it is a module."""
        if isinstance(value, ModuleType):
            yield from self._module(value, names)
        elif isinstance(value, CodeType):
            yield f"{value.co_code.hex()} {value.co_names}"
            yield from self.describe(value.co_consts)
        elif isinstance(value, tuple | list):
            yield f"{type(value).__name__} {getattr(value, '_fields', len(value))}"
            for item in value:
                yield from self.describe(item, names)
        elif isinstance(value, dict):
            yield from self.describe(list(value.items()), names)
        elif isinstance(value, set | frozenset):
            yield from self.describe(sorted(value, key=repr))
        elif isinstance(value, np.ndarray):
            yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
        elif callable(value) and hasattr(value, "__qualname__"):
            yield from self._definition(value)
        elif " at 0x" in repr(value):
            raise TypeError(f"Compiled code reads {value!r}, whose changes the cache could not see.")
        else:
            yield repr(value)

    def _earlier_visit(self, value: Any, names: frozenset[str] = frozenset()) -> str | None:
        if (key := (id(value), names)) in self._visited:
            return f"as in visit {self._visited[key]}"
        self._visited[key] = len(self._visited)
        return None

    def _module(self, module: ModuleType, names: frozenset[str]) -> Iterator[str]:
        if earlier := self._earlier_visit(module, names):
            yield earlier
            return
        yield module.__name__
        is_ours = module.__name__.partition(".")[0] == self.package
        for name in sorted(names & vars(module).keys()):
            # Which of a library's submodules are loaded differs from one process to another.
            if is_ours or not isinstance(vars(module)[name], ModuleType):
                yield from self.describe((name, vars(module)[name]), names)

    def _definition(self, definition: Any) -> Iterator[str]:
        """A class, a function, or Numba's wrapper around one."""
        yield f"{definition.__qualname__} {sorted(getattr(definition, 'targetoptions', {}).items())}"
        if (package := _package_of(definition)) != self.package:
            yield f"{package} {getattr(sys.modules.get(package), '__version__', '')}"
        elif earlier := self._earlier_visit(definition):
            yield earlier
        elif isinstance(function := inspect.unwrap(definition), FunctionType):
            self.files.add(function.__code__.co_filename)
            names = frozenset(_names_in(function.__code__))
            read = {name: function.__globals__[name] for name in sorted(names & function.__globals__.keys())}
            closure = [cell.cell_contents for cell in function.__closure__ or ()]
            defaults = function.__defaults__, function.__kwdefaults__
            yield from self.describe((function.__code__, read, closure, defaults), names)
        else:
            self.files.add(inspect.getfile(definition))
            members = getattr(definition, "__members__", {})  # of an enumeration
            yield from self.describe((getattr(definition, "_field_defaults", None), dict(members)))
