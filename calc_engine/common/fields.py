"""What the models of the site document are made of. Each field carries its own title, unit, range and help."""

import unicodedata
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo

MAX_DISTANCE_FT = 100_000
MAX_NAME_LENGTH = 200
METRES_PER_FOOT = 0.3048
KPH_PER_MPH = 1.609344


class Part(BaseModel):
    """Any object in the site document."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class FieldError(ValueError):
    """Raised by a check across several fields, to name the one that should change."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field, self.message = field, message


def quantity(title: str, unit: str, minimum: float, maximum: float, help: str | None = None) -> Any:
    """A number in a range. Strict, so that true is not 1; the range also keeps out NaN and infinity."""
    return Field(title=title, description=help, ge=minimum, le=maximum, strict=True, json_schema_extra={"x-unit": unit})


def distance(title: str, help: str | None = None, minimum: float = 1) -> Any:
    return quantity(title, "ft", minimum, MAX_DISTANCE_FT, help)


def percent(title: str, help: str | None = None) -> Any:
    return quantity(title, "%", 0, 100, help)


def choice(title: str, labels: Mapping[str, str], help: str | None = None) -> Any:
    """One of a few words, each with the label that a planner sees."""
    return Field(title=title, description=help, json_schema_extra={"x-labels": dict(labels)})


def switch(title: str, help: str | None = None) -> Any:
    return Field(title=title, description=help, strict=True)


def unit_of(field: FieldInfo) -> str:
    return str(_extra(field).get("x-unit", ""))


def labels_of(field: FieldInfo) -> dict[str, str]:
    return dict(_extra(field).get("x-labels", {}))


def range_of(field: FieldInfo) -> tuple[float, float] | None:
    bounds = [getattr(rule, key) for key in ("ge", "le") for rule in field.metadata if hasattr(rule, key)]
    return (bounds[0], bounds[1]) if bounds else None


def _extra(field: FieldInfo) -> dict[str, Any]:
    return field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}


def one_line(text: str) -> str:
    """Text with each run of spaces, line breaks and control characters made one space. It is never longer."""
    if not text.isprintable():
        text = "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)
    text = " ".join(text.split())
    return min(unicodedata.normalize("NFC", text), text, key=len)  # a few letters come apart into two


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


WHOLE = BeforeValidator(_whole)  # spreadsheets write 2 as 2.0
Name = Annotated[str, Field(max_length=MAX_NAME_LENGTH), AfterValidator(one_line)]
