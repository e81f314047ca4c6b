"""Form fields that take their range, unit and help from the site document's models."""

from collections.abc import Mapping
from typing import Any

from django import forms
from pydantic import BaseModel

from calc_engine.common.errors import out_of_range
from calc_engine.common.fields import labels_of, one_line, range_of, unit_of
from calc_engine.common.sentence import lower_first
from calc_engine.common.text import number_text
from noiseapp.questions.numbers import parse_number
from noiseapp.reports.units import FEET

YES_NO = {"yes": "Yes", "no": "No"}


def _from_model(model: type[BaseModel], name: str) -> dict[str, Any]:
    field = model.model_fields[name]
    return {"title": field.title, "hint": field.description or "", "path": field.alias or name}


class Question(forms.Field):
    """A form field that knows its place.

    `path` is where its value goes in the document ("barrier.height_ft"), `title` names it in messages and summaries,
    and `when` is the (field, value) that reveals it.
    """

    units = FEET
    row: int | None = None  # in a list of like things
    longest = 2000

    def __init__(
        self, label: str, *, title: str = "", hint: str = "", path: str = "", when: tuple[str, str] | None = None,
        optional: bool = False, **options: Any,
    ) -> None:  # fmt: skip
        super().__init__(label=label, help_text=hint, required=not optional, **options)
        self.path, self.when = path, when
        self.set_title(title or label)

    def set_title(self, title: str) -> None:
        self.title = title
        self.error_messages = self.error_messages | {"required": f"Enter the {lower_first(title)}."}

    def validation_error(self, error: ValueError) -> forms.ValidationError:
        """Why what was typed cannot be read, under this question's title."""
        return forms.ValidationError(f"{self.title}: {str(error)[0].lower()}{str(error)[1:]}")

    def typed(self, value: Any) -> str:
        """A stored value as it would be typed."""
        return str(value)

    def stored(self, value: Any) -> Any:
        """A cleaned value as the document holds it."""
        return value

    def shown(self, value: Any) -> str:
        """A cleaned value, for the summary of answers."""
        return str(value)


class Text(Question, forms.CharField):
    def __init__(self, label: str, *, max_length: int = 100, **options: Any) -> None:
        super().__init__(label, max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return one_line(super().to_python(value) or "")


class Number(Question):
    def __init__(self, label: str, model: type[BaseModel], name: str, **options: Any) -> None:
        field = model.model_fields[name]
        self.unit, self.whole = unit_of(field), field.annotation is int
        bounds: tuple[float, float] = options.pop("within", None) or range_of(field) or (0, 0)
        self.minimum, self.maximum = bounds
        super().__init__(label, **_from_model(model, name) | options)

    @property
    def _scale(self) -> float:
        return self.units.scale(self.unit)

    @property
    def suffix(self) -> str:
        return "degrees" if self.unit == "°" else self.units.named(self.unit)

    def to_python(self, value: Any) -> float | None:
        if not (text := str(value or "").strip()):
            return None
        try:
            number = parse_number(text, self.unit, 1 / self._scale)
        except ValueError as error:
            raise self.validation_error(error) from None
        if not self.minimum <= number <= self.maximum:
            minimum, maximum = self.minimum * self._scale, self.maximum * self._scale
            raise forms.ValidationError(out_of_range(self.title, minimum, maximum, self.suffix, text[:20]))
        if self.whole and not number.is_integer():
            raise forms.ValidationError(f"{self.title} must be a whole number.")
        return int(number) if self.whole else number

    def typed(self, value: float) -> str:
        text = number_text(value * self._scale, 8 if self._scale == 1 else 6).replace("−", "-")
        return f"{text}0" if text[-4:-3] == "." and self.unit != "ft" else text  # 45.125 alone could mean 45,125

    def shown(self, value: float) -> str:
        return self.units.amount(value, self.unit)


class Choice(Question, forms.ChoiceField):
    """Radio buttons. `notes` puts a hint under an option."""

    def __init__(
        self, label: str, choices: Mapping[str, str] = YES_NO, *, notes: Mapping[str, str] | None = None, **options: Any
    ) -> None:
        super().__init__(label, choices=list(choices.items()), **options)
        self.labels, self.notes = dict(choices), dict(notes or {})

    def set_title(self, title: str) -> None:
        self.title = title
        where = "" if self.row is None else f" ({title})"
        message = f"Choose an answer: {self.label}{where}".replace("%", "%%")
        self.error_messages = self.error_messages | {"required": message % (), "invalid_choice": message}

    @classmethod
    def of(cls, label: str, model: type[BaseModel], name: str, **options: Any) -> "Choice":
        return cls(label, labels_of(model.model_fields[name]), **_from_model(model, name) | options)

    def offer(self, choices: Mapping[str, str], notes: Mapping[str, str] | None = None) -> None:
        self.choices, self.labels, self.notes = list(choices.items()), dict(choices), dict(notes or {})

    def shown(self, value: str) -> str:
        return self.labels[value]


class Select(Choice):
    """A drop-down list, for more options than radio buttons can bear."""


class YesNo(Choice):
    """A switch of the document. An optional one can be left open."""

    @classmethod
    def of(cls, label: str, model: type[BaseModel], name: str, **options: Any) -> "YesNo":
        choices = YES_NO | ({"open": "Not answered"} if options.get("initial") == "open" else {})
        return cls(label, choices, **_from_model(model, name) | options)

    def typed(self, value: bool) -> str:
        return "yes" if value else "no"

    def stored(self, value: str) -> bool | None:
        return {"yes": True, "no": False}.get(value)


class Tick(Question, forms.BooleanField):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, optional=True, **options)

    def typed(self, value: bool) -> str:
        return "on" if value else ""

    def shown(self, value: bool) -> str:
        return "Yes" if value else "No"
