"""The API's reference page, written from its schema on the server: it needs no network and no JavaScript."""

import json
from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator

from calc_engine.common.text import amount_text, number_text
from noiseapp.api.resources import LARGEST_ID
from noiseapp.api.routes import ERRORS, Schema
from noiseapp.api.schema import models_used


def _options(schema: Schema) -> list[Schema]:
    return list(schema.get("oneOf") or schema.get("anyOf") or [])


def _type(schema: Schema) -> SafeString:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return format_html(
            '{1}<a href="#{0}">{0}</a>', name.removeprefix("Partial"), "part of " if name.startswith("Partial") else ""
        )
    if options := _options(schema):
        return format_html_join(" or ", "{}", ([_type(option)] for option in options))
    if "enum" in schema or "const" in schema:
        return format_html_join(" or ", "<code>{}</code>", ([word] for word in schema.get("enum") or [schema["const"]]))
    if "results" in schema.get("properties", {}):
        return format_html("a page of {}", _type(schema["properties"]["results"]["items"]))
    if schema.get("format") == "binary" or "contentMediaType" in schema:
        return format_html("{}", "a file")
    if schema.get("type") == "array":
        return format_html("list of {}", _type(schema["items"]))
    return format_html("{}", schema.get("type", "any"))


def _notes(key: str, schema: Schema) -> str:
    title, items = schema.get("title", ""), schema.get("items", {})
    says_more = title and title.lower() != key.replace("_", " ")  # pydantic makes one up from the key
    notes = [f"{title}." if says_more else "", schema.get("description", "").replace("`", "")]
    for option in [schema, *_options(schema), items]:
        if "minimum" in option and option.get("maximum", LARGEST_ID) < LARGEST_ID:
            top = amount_text(option["maximum"], (schema | items).get("x-unit", ""))
            notes.append(f"{'Each from' if option is items else 'From'} {number_text(option['minimum'])} to {top}.")
    if most := schema.get("maxItems"):
        notes.append(f"At most {most} in the list.")
    return " ".join(filter(None, notes))


def _meanings(schema: Schema) -> list[tuple[str, str]]:
    """What the words of a choice stand for, unless they all speak for themselves."""
    labels: dict[str, str] = (schema | schema.get("items", {})).get("x-labels", {})
    return list(labels.items()) if any(word != label.lower() for word, label in labels.items()) else []


def _operation(method: str, path: str, operation: Schema) -> Schema:
    body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    example = next(iter(body.get("examples", {}).values()), None)
    form = (
        operation.get("requestBody", {}).get("content", {}).get("multipart/form-data", {"schema": {"properties": {}}})
    )
    query = {it["name"]: it["schema"] for it in operation.get("parameters", ()) if it["in"] == "query"}
    fields = {name: it for name, it in query.items() if not name.startswith("page")} | form["schema"]["properties"]
    return operation | {
        "method": method.upper(),
        "path": path,
        "takes": _type(body["schema"]) if body else "",
        "example": json.dumps(example["value"], indent=2) if example else "",
        "fields": [(name, _type(about), _notes(name, about)) for name, about in fields.items()],
        "gives": [
            (status, _type(next(iter(it["content"].values()))["schema"]) if "content" in it else "Nothing")
            for status, it in operation["responses"].items()
            if status.startswith("2")
        ],
    }


@cache
def _reference() -> Schema:
    schema = SchemaGenerator().get_schema(public=True)
    paths, schemas = schema["paths"], schema["components"]["schemas"]
    return {
        "info": schema["info"],
        "errors": ERRORS,
        "operations": [
            _operation(method, path, it) for path, methods in paths.items() for method, it in methods.items()
        ],
        "source_types": [
            (word, ref.rpartition("/")[2])
            for word, ref in schemas["Site"]["properties"]["sources"]["items"]["discriminator"]["mapping"].items()
        ],
        "models": [
            {
                "name": name,
                "description": model.get("description", "").replace("`", ""),
                "fields": [
                    (key, key in model.get("required", ()), _type(field), _notes(key, field), _meanings(field))
                    for key, field in sorted(
                        model.get("properties", {}).items(),
                        key=lambda f: (f[0] != "type", f[0] not in model.get("required", ())),
                    )
                ],
            }
            for name, model in models_used(paths, schemas).items()
            if not name.startswith("Partial")
        ],
    }


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html", _reference())
