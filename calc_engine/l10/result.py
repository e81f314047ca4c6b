"""The result for an L10 document, and its JSON."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from calc_engine.common.worksheet import Rounded, Texts, Worksheet
from calc_engine.l10.verdicts import HourlyVerdict
from calc_engine.version import __version__


@dataclass(slots=True)
class MethodResult:
    """`l50` is null for a method that gives none. A correction to L10 moves it by the same amount."""

    title: str
    l10: Rounded | None
    l50: Rounded | None
    warnings: list[str]
    accuracy: Texts
    worksheet: Worksheet


@dataclass(slots=True)
class L10Result:
    """`l10`, `l50` and `warnings` are those of `method`. With no traffic the levels are null, with no verdicts."""

    name: str | None
    method: str
    l10: Rounded | None
    l50: Rounded | None
    leq: Rounded | None
    verdicts: list[HourlyVerdict]
    warnings: list[str]
    difference: str | None
    methods: dict[str, MethodResult]
    leq_accuracy: Texts
    leq_worksheet: Worksheet
    engine_version: str = __version__

    def as_json(self) -> dict[str, Any]:
        """Dictionaries and lists, with numbers rounded to two decimals."""
        result: dict[str, Any] = l10_adapter().dump_python(self, mode="json")
        return result

    def as_json_text(self, indent: int | None = None) -> str:
        """The same as text, in ASCII so that any terminal or pipe can carry it."""
        return l10_adapter().dump_json(self, indent=indent, ensure_ascii=True).decode()


@cache
def l10_adapter() -> TypeAdapter[L10Result]:
    return TypeAdapter(L10Result)
