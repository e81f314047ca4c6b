"""What a client that is generated from the schema would send and could read. `test_generated_client.py` runs one."""

import jsonschema
import pytest
from drf_spectacular.generators import SchemaGenerator

from noiseapp.api.schema import models_used
from tests.agency import COLLECTIONS


@pytest.fixture(scope="module")
def schema():
    return SchemaGenerator().get_schema(public=True)


def operations(schema, *methods):
    found = [it for path in schema["paths"].values() for method, it in path.items() if method in methods]
    assert found
    return found


def defaults_in(node, path=""):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        yield from [path] if key == "default" else defaults_in(child, f"{path}/{key}")


def test_nothing_that_is_sent_has_a_default(schema):
    models = schema["components"]["schemas"]
    sent = [[it.get("requestBody"), it.get("parameters")] for it in operations(schema, "get", "post", "patch")]
    used = models_used(sent, models)
    assert {"PartialGivenSite", "GivenMeasurement", "Mix", "Barrier"} <= used.keys()
    assert list(defaults_in([sent, used])) == []
    assert list(defaults_in(models["StoredSite"]))  # so one would be seen


def test_a_default_is_said_in_words_only_where_it_applies(schema):
    models = schema["components"]["schemas"]
    assert models["GivenSite"]["properties"]["observer_height_ft"]["description"].endswith(" Default: 5.")
    assert "Default" not in str([model for name, model in models.items() if name.startswith("Partial")])
    assert SchemaGenerator().get_schema(public=True) == schema


def test_a_patch_needs_its_tag_and_none_of_its_fields(schema):
    for operation in operations(schema, "patch", "delete"):
        (header,) = [it for it in operation["parameters"] if it["name"] == "If-Match"]
        assert header.get("required", False) == ("requestBody" in operation)
    for operation in operations(schema, "patch"):
        assert operation["requestBody"]["required"]
        assert "ETag" in operation["responses"]["200"]["headers"]
        model = next(iter(models_used(operation["requestBody"], schema["components"]["schemas"]).values()))
        assert not model["required"]
        assert not [key for key, about in model["properties"].items() if about.get("type") in ("array", "object")]


def test_each_stored_thing_fits_the_schema_even_with_a_new_field(schema, api, things):
    for address in [*COLLECTIONS.split(), "jobs"]:
        page = api.get(address)
        page["results"][0]["added_later"] = 1
        answer = schema["paths"][f"/api/v1/{address}"]["get"]["responses"]["200"]["content"]["application/json"]
        jsonschema.Draft202012Validator(answer["schema"] | {"components": schema["components"]}).validate(page)
