import json
import re

import pytest

from app.api import create_app
from app.settings import Settings
from app.spec import SPEC_FILE, as_text

SPEC = json.loads(SPEC_FILE.read_text(encoding="utf-8"))
SCHEMAS = SPEC["components"]["schemas"]
OPERATIONS = [operation for path in SPEC["paths"].values() for operation in path.values()]


def test_the_stored_spec_has_not_drifted():
    current = as_text(create_app(Settings()).openapi())
    assert json.loads(current) == SPEC, "Run `python -m app.spec`."


def test_the_service_serves_it(server):
    assert server.client.get("/openapi.json").json() == SPEC


@pytest.mark.parametrize("name", SCHEMAS)
def test_every_field_has_a_description_and_an_example(name):
    fields = SCHEMAS[name]["properties"]
    assert [key for key, field in fields.items() if not {"description", "examples"} <= field.keys()] == []
    assert isinstance(SCHEMAS[name]["additionalProperties"], bool)
    assert name.isalpha()


def test_nothing_in_it_trips_a_generator():
    text = json.dumps(SPEC)
    assert not re.findall(r'"(anyOf|allOf|prefixItems|gt|ge|lt|le)"', text)
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', text)) == SCHEMAS.keys()
    names = [operation["operationId"] for operation in OPERATIONS]
    assert len(set(names)) == len(names)
    assert all(name.isalpha() for name in names)


def test_every_error_is_problem_json():
    errors = [body for each in OPERATIONS for status, body in each["responses"].items() if int(status) >= 400]
    assert {media for error in errors for media in error["content"]} == {"application/problem+json"}
