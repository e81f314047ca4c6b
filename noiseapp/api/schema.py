"""The OpenAPI schema takes its models from pydantic, where they are defined once."""

from typing import Any

from pydantic import TypeAdapter

from calc_engine import L10Site, Site
from calc_engine.assessment.result import assessment_adapter
from calc_engine.l10.result import l10_adapter
from noiseapp.api import errors
from noiseapp.api.routes import CHANGEABLE, MODELS, reference


def one_or_many(name: str) -> dict[str, Any]:
    return {"oneOf": [reference(name), {"type": "array", "items": reference(name)}]}


def add_engine_schemas(result: dict[str, Any], **unused: object) -> dict[str, Any]:
    models: list[Any] = [Site, L10Site, *MODELS.values(), *CHANGEABLE.values()]
    given: list[Any] = [(model.__name__, "validation", TypeAdapter(model)) for model in models]
    given += [("assessment", "serialization", assessment_adapter()), ("l10", "serialization", l10_adapter())]
    _, found = TypeAdapter.json_schemas(given, ref_template="#/components/schemas/{model}")
    schemas = result.setdefault("components", {}).setdefault("schemas", {})
    schemas.update(found["$defs"], Error=errors.SCHEMA, Problem=errors.PROBLEM_SCHEMA)
    for name in CHANGEABLE:
        schemas[f"Partial{name}"] = schemas[name] | {"title": f"Partial{name}", "required": []}
    return result
