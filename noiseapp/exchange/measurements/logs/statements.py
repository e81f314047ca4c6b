"""What the sentences around a log say of its times. One that speaks of anything else, or denies it, says nothing."""

import re
from collections.abc import Iterator, Sequence

from noiseapp.exchange.measurements.logs.names import UTC, normalize
from noiseapp.exchange.sheets.grid import Row, text_of

# The only words that may stand before "times", or between it and what is said of them.
_LINKS = (
    r"(?:(?:note|nb|that|all|the|each|every|this|these|they|is|are|was|were|and|at|in|of|for|to|as|by|on|below|above"
    r"|local|standard|daylight|utc|gmt|dates?|meter|file|rows?|data|samples?|readings?|levels?|values?|set"
    r"|(?:mark|show|refer|represent|correspond|list|report|record|log|use|giv|denot|indicat|stat|express)"
    r"(?:e?s|e|g?ed|e?n|red)?|written|taken|always|column|format|convention|reference|basis) )*"
)
_SUBJECT = rf"{_LINKS}(?:time ?stamp(?:s|ed)?|times?|stamped|clock|(?:time ?)?zone) {_LINKS}"
_PERIOD = r"(?:interval|period|sample|hour|minute)"
_SIDES = {
    are_ends: re.compile(
        rf"{_SUBJECT}(?:{side} of (?:each |the |every |an? |its )?(?:\w+ ){{0,2}}{_PERIOD}|{_PERIOD} {side}$)"
        rf"|(?:{_SUBJECT}{_PERIOD} {ing}\b|{_LINKS}{_PERIOD} {ing}(?: at)?(?: the)?(?: times?\b|$))"
    )
    for are_ends, side, ing in ((True, "end", "ending"), (False, "(?:start|beginning)", "(?:starting|beginning)"))
}
_IN_UTC = re.compile(rf"{_SUBJECT}{UTC.pattern}\b(?! (?:offset|minus|plus))")
_OFFSET = re.compile(r"(?:utc|gmt)[\s,]*[-+−–]\s*[0:]*[1-9][\d:]*", re.I)
_MAX_CELLS, _MAX_LENGTH = 12, 400


def says_ends(rows: Sequence[Row]) -> bool | None:
    """Whether the times are said to be the ends of their samples, or the starts. None if neither is said, or both."""
    said = {are_ends for clause in _clauses(rows) for are_ends, it in _SIDES.items() if it.match(clause)}
    return said.pop() if len(said) == 1 else None


def says_utc(rows: Sequence[Row]) -> bool:
    return any(_IN_UTC.match(it) and "local" not in it for it in _clauses(rows))


def _clauses(rows: Sequence[Row]) -> Iterator[str]:
    """Each sentence, and what follows each of its commas and colons."""
    for row in rows:
        text = _OFFSET.sub("local", ", ".join(map(text_of, row.cells[:_MAX_CELLS]))[:_MAX_LENGTH])
        for sentence in re.split(r"[.;](?! they)", text, flags=re.I):
            parts = re.split(r"[,:(]| - ", sentence, maxsplit=_MAX_CELLS)
            yield from (normalize(" ".join(parts[first:])) for first in range(len(parts)))
