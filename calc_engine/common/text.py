"""Numbers as they are written in messages, pages and worksheets."""

from collections.abc import Iterable, Sequence

from calc_engine.common.decibels import round_half_up

NO_VALUE = "–"


def level_text(level: float | None) -> str:
    return NO_VALUE if level is None else f"{round_half_up(level, 1):.1f}".replace("-", "−")


def number_text(value: float, digits: int = 2) -> str:
    """At most `digits` decimals, and none that are zero: 45,000 or 178.89."""
    text = f"{round_half_up(value, digits):,.{digits}f}"
    return (text.rstrip("0").rstrip(".") if digits else text).replace("-", "−")


def with_unit(text: str, unit: str) -> str:
    return f"{text}{unit}" if unit in ("", "%", "°") else f"{text} {unit}"


def amount_text(value: float, unit: str) -> str:
    return with_unit(number_text(value), unit)


def change_text(change_db: float) -> str:
    return f"+{level_text(change_db)}" if round_half_up(change_db, 1) > 0 else level_text(change_db)


def plural(noun: str, count: int) -> str:
    return f"{noun}s" if count > 1 else noun


def join_text(separator: str, texts: Iterable[str]) -> str:
    """As `str.join`, but by `+`, so that a `Sentence` among the texts keeps its quantities."""
    joined = ""
    for place, text in enumerate(texts):
        joined += separator + text if place else text
    return joined


def list_text(words: Sequence[str], last: str = "and") -> str:
    return words[0] if len(words) == 1 else join_text(", ", words[:-1]) + f" {last} " + words[-1]
