"""The table of results: a row for each site."""

from collections.abc import Iterable
from typing import NamedTuple

from calc_engine import Site, assess
from calc_engine.common.decibels import round_half_up


class Result(NamedTuple):
    """The level and category are None where nothing is heard."""

    site: str
    ldn: float | None
    hud_category: str | None
    warnings: str


HEADINGS = Result._fields


def result_of(site: Site, more_warnings: Iterable[str] = ()) -> Result:
    found = assess(site)
    ldn = None if found.ldn is None else round_half_up(found.ldn, 2)
    return Result(site.name or "", ldn, found.hud_category, " | ".join([*more_warnings, *found.warnings]))
