"""Where each of our columns comes from, and what the user is told of that."""

from dataclasses import dataclass, field

from calc_engine.common.errors import Problem
from noiseapp.exchange.sheets.columns import Column
from noiseapp.exchange.sheets.table import Table
from noiseapp.exchange.sheets.values import Value


@dataclass
class Plan:
    """`taken` holds a column of ours and its place in the table, and `fills` a value. Both are keyed by target.

    `guessed` are the targets whose heading is not our own name. `doubts`, by place, are warnings for each site that
    has a value there.
    """

    taken: dict[str, tuple[Column, int]] = field(default_factory=dict)
    fills: dict[str, Value] = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)
    has_fra_hours: bool = False
    doubts: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def unused_places(self, table: Table) -> list[int]:
        return sorted(set(range(len(table.headings))) - {place for _, place in self.taken.values()})
