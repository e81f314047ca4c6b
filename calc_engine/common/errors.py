"""Bad input, explained: which field, and what is wrong with it, in a planner's words."""

import difflib
import json
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from calc_engine.common.fields import FieldError, labels_of, range_of, unit_of
from calc_engine.common.sentence import QuantityRange, Sentence
from calc_engine.common.text import list_text

MAX_PROBLEMS = 50


class Problem(NamedTuple):
    field: str  # a path such as sources[0].barrier.height_ft; empty where the whole document is at fault
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InputError(ValueError):
    """A document that cannot be assessed. `problems` lists each field at fault."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        if (more := len(self.problems) - MAX_PROBLEMS) > 0:
            self.problems[MAX_PROBLEMS:] = [Problem("", f"There are more problems: at least {more:,}.")]
        super().__init__("\n".join(map(str, self.problems)))


def explain(error: ValidationError, model: type[BaseModel]) -> InputError:
    """Pydantic's findings, with unknown keys first: one of them is often the cause of a missing field."""
    details = sorted(error.errors(include_url=False), key=lambda detail: detail["type"] != "extra_forbidden")
    return InputError(_problem(detail, model) for detail in details)


def out_of_range(title: str, minimum: float, maximum: float, unit: str, given: str) -> str:
    return Sentence(f"{title} must be from ", QuantityRange(minimum, maximum, unit), f", not {given}.")


def quoted(value: object) -> str:
    """A value as it stood in the file, short and safe to print."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    text = json.dumps(value, default=repr, ensure_ascii=False)[:61]
    text = "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in text)
    return text if len(text) <= 60 else f"{text[:57]}..."


class _Place(NamedTuple):
    path: str
    owner: type[BaseModel]
    field: FieldInfo | None


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _list_in(annotation: Any) -> Any:
    return annotation if get_origin(annotation) is list else get_args(annotation)[0]


def _by_key(model: type[BaseModel]) -> dict[str, FieldInfo]:
    return {field.alias or name: field for name, field in model.model_fields.items()}


def _type_names(field: FieldInfo) -> dict[str, type[BaseModel]]:
    models = _models_in(field.annotation)
    return {get_args(m.model_fields["type"].annotation)[0]: m for m in models if "type" in m.model_fields}


def _locate(location: tuple[int | str, ...], root: type[BaseModel]) -> _Place:
    """Follow a pydantic location, which also holds the `type` of each source, through the models."""
    path, owner, field, inside = "", root, None, [root]
    for step in location:
        if isinstance(step, int):
            path += f"[{step}]"
            if field and not inside:  # a list of numbers, which have a range of their own
                field = FieldInfo.from_annotation(get_args(_list_in(field.annotation))[0])
        elif field and len(inside) > 1:
            inside = [_type_names(field)[step]]
        else:
            path += f".{step}" if step.isidentifier() and len(step) <= 60 else f".{quoted(step)}"
            owner = inside[0]
            field = _by_key(owner).get(step)
            inside = list(_models_in(field.annotation)) if field else []
    return _Place(path.removeprefix("."), owner, field)


def suggest(given: object, known: Iterable[str]) -> str:
    if not (words := list(known)):
        return "Leave it out."
    nearest = difflib.get_close_matches(str(given)[:60].strip().lower(), words, n=1, cutoff=0.5)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Use {list_text(words, 'or')}."


def _problem(detail: ErrorDetails, root: type[BaseModel]) -> Problem:
    path, owner, field = _locate(detail["loc"], root)
    kind, given, context = detail["type"], detail["input"], detail.get("ctx", {})
    if isinstance(cause := context.get("error"), FieldError):
        return Problem(f"{path}.{cause.field}".removeprefix("."), cause.message)
    if kind == "extra_forbidden":
        return Problem(path, f"This key is not known. {suggest(detail['loc'][-1], _by_key(owner))}")
    if field and kind == "union_tag_not_found":
        return Problem(f"{path}.type", f"Each source needs a type: {list_text(list(_type_names(field)), 'or')}.")
    if field and kind == "union_tag_invalid":
        given = given["type"]
        return Problem(f"{path}.type", f"{quoted(given)} is not a type. {suggest(given, _type_names(field))}")
    if kind in ("model_type", "model_attributes_type", "dict_type"):
        return Problem(path, f"This must be an object in braces, not {quoted(given)}.")
    return Problem(path, _message(detail, field) if field else f"{detail['msg']}.")


def _message(detail: ErrorDetails, field: FieldInfo) -> str:
    given, context, title = detail["input"], detail.get("ctx", {}), field.title or "This"
    if isinstance(given, float) and not math.isfinite(given):
        return f"{title} cannot be {quoted(given)}."
    number = "whole number" if detail["type"].startswith("int_") else "number"
    match detail["type"]:
        case "missing":
            return f"{title} is missing."
        case "greater_than_equal" | "less_than_equal" if bounds := range_of(field):
            return out_of_range(title, *bounds, unit_of(field), quoted(given))
        case "float_type" | "int_type":
            hint = " Write it without quotes, commas or a unit." if isinstance(given, str) else ""
            return f"{title} must be a {number}, not {quoted(given)}.{hint}"
        case "float_parsing" | "int_parsing":  # from a query, where all is text
            return f"{title} must be a {number}, not {quoted(given)}."
        case "bool_type":
            return f"{title} must be true or false, without quotes, not {quoted(given)}."
        case "literal_error" if labels_of(field):
            return f"{title} cannot be {quoted(given)}. {suggest(given, labels_of(field))}"
        case "too_long":
            return f"{title}: the limit is {context['max_length']}, and there are {len(given):,}."
        case "too_short" | "string_too_short" if isinstance(given, str):
            return f"{title} cannot be blank."
        case "too_short":
            return f"{title}: there must be at least {context['min_length']}."
        case "string_too_long":
            return f"{title} is longer than the limit of {context['max_length']} characters."
        case "value_error":
            return str(context["error"])
    why = (
        title + detail["msg"].removeprefix("Input")
        if detail["msg"].startswith("Input")
        else f"{title}: {detail['msg']}"
    )
    return f"{why}; it is {quoted(given)}."
