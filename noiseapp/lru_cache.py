"""A few large things kept in the process, each made once however many threads ask."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Thing = TypeVar("Thing")


class LruCache(Generic[Thing]):
    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._slots: dict[Hashable, tuple[threading.Lock, list[Thing]]] = {}

    def get(self, key: Hashable, make: Callable[[], Thing]) -> Thing:
        with self._lock:
            making, made = self._slots.pop(key) if key in self._slots else (threading.Lock(), [])
            self._slots[key] = making, made
            if len(self._slots) > self._size:
                del self._slots[next(iter(self._slots))]
        with making:
            if not made:
                made.append(make())
            return made[0]
