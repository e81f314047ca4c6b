"""The OpenAPI schema takes its models from pydantic, and fits them to the clients that are generated from it."""

import json
from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from pydantic import TypeAdapter

from calc_engine import L10Site, Site
from calc_engine.assessment.result import assessment_adapter
from calc_engine.l10.result import l10_adapter
from noiseapp.api import errors
from noiseapp.api.routes import CHANGEABLE, MODELS, Schema, reference


def one_or_many(name: str) -> Schema:
    return {"oneOf": [reference(name), {"type": "array", "items": reference(name)}]}


def models_used(node: object, schemas: dict[str, Schema], found: dict[str, Schema] | None = None) -> dict[str, Schema]:
    """Those that a part of the schema refers to, at any depth, in the order of their use."""
    found = {} if found is None else found
    if isinstance(node, dict) and (name := node.get("$ref", "").rpartition("/")[2]) and name not in found:
        found[name] = schemas[name]
        models_used(schemas[name], schemas, found)
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        models_used(child, schemas, found)
    return found


def add_engine_schemas(result: Schema, **unused: object) -> Schema:
    models: list[Any] = [Site, L10Site, *MODELS.values(), *CHANGEABLE.values()]
    given: list[Any] = [(model.__name__, "validation", TypeAdapter(model)) for model in models]
    given += [("assessment", "serialization", assessment_adapter()), ("l10", "serialization", l10_adapter())]
    _, found = TypeAdapter.json_schemas(given, ref_template="#/components/schemas/{model}")
    schemas = result.setdefault("components", {}).setdefault("schemas", {})
    schemas.update(found["$defs"], Error=errors.SCHEMA, Problem=errors.PROBLEM_SCHEMA)
    schemas.update({f"Partial{name}": _partial(name, schemas[name]) for name in CHANGEABLE})
    return _fitted_to_clients(deepcopy(result))  # the routes' own declarations are used again


def _partial(name: str, model: Schema) -> Schema:
    """The body of a PATCH. What it leaves out stays as it is, so it has no defaults."""
    fields = {}
    for key, about in model["properties"].items():
        fields[key] = {word: value for word, value in about.items() if word != "default"}
        # OpenAPI Generator's Java starts a list or a map as empty, and sends that, unless it may be null.
        if about.get("type") in ("array", "object"):
            fields[key]["type"] = [about["type"], "null"]
    return model | {"title": f"Partial{name}", "required": [], "properties": fields}


def _fitted_to_clients(result: Schema) -> Schema:
    operations = [operation for methods in result["paths"].values() for operation in methods.values()]
    schemas, bodies = result["components"]["schemas"], [it["requestBody"] for it in operations if "requestBody" in it]
    for body in bodies:
        body["required"] = True
    sent = models_used(bodies, schemas)
    for about in _fields_of([*sent.values(), *(it["schema"] for body in bodies for it in body["content"].values())]):
        _put_default_in_words(about)
    for parameter in (it for operation in operations for it in operation.get("parameters", ())):
        if words := _put_default_in_words(parameter["schema"]):
            parameter["description"] = words
    for name in schemas.keys() - sent.keys():  # an answer may gain fields, which must not stop a client reading it
        if schemas[name].get("additionalProperties") is False:
            del schemas[name]["additionalProperties"]
    return result


def _fields_of(models: list[Schema]) -> Iterator[Schema]:
    for model in models:
        yield from model.get("properties", {}).values()


def _put_default_in_words(about: Schema) -> str:
    """Gives the description. A generated client sends a `default` unasked, as though its user knew that value."""
    if (default := about.pop("default", None)) not in (None, "", [], {}):
        about["description"] = f"{about.get('description', '')} Default: {json.dumps(default)}.".strip()
    return str(about.get("description", ""))
