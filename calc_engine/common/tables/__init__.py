"""The printed tables, as CSV files whose first line names the figure."""

import csv
from bisect import bisect_right
from pathlib import Path


def read_table(name: str) -> list[dict[str, str]]:
    lines = (Path(__file__).parent / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


class StepTable:
    """A table read in steps, as printed: each row holds from its first column up to the next row's.

    `precision` is that of the printed argument, which is rounded half up: 110.5 ft falls in "111 to 130".
    """

    def __init__(self, name: str, precision: float = 1) -> None:
        rows = [[float(cell) for cell in row.values()] for row in read_table(name)]
        self._starts = [start - precision / 2 - 1e-9 for start, _ in rows[1:]]
        self._values = [value for _, value in rows]

    def __call__(self, argument: float) -> float:
        return self._values[bisect_right(self._starts, argument)]

    def steps(self) -> list[tuple[float, float]]:
        """Where each row after the first begins, and its value."""
        return list(zip(self._starts, self._values[1:], strict=True))
