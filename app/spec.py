"""The OpenAPI document, in a form that generators make clean clients of.

`python -m app.spec` writes it to openapi/.
"""

import json
from pathlib import Path
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic.json_schema import models_json_schema

from app.models import ProblemDetails
from pitstop.schema import CheckRequest, SolveRequest

Json = dict[str, Any]

SPEC_FILE = Path(__file__).parent.parent / "openapi" / "openapi.json"

_DESCRIPTION = (
    "Schedules jobs around machine maintenance. Every schedule is checked, and comes with a proof of how far "
    "it can be from the best. In a request, an optional field that is null or empty counts as absent."
)
_TAGS = [
    {"name": "solves", "description": "Start a solve, follow it, and read its schedule."},
    {"name": "tables", "description": "Jobs and setups from CSV and XLSX files."},
    {"name": "engine", "description": "Answers that need no solve."},
    {"name": "operations", "description": "For load balancers and monitoring. These need no key."},
]
_NULL = {"type": "null"}


def describe(app: FastAPI) -> Json:
    spec = get_openapi(title=app.title, version="1", description=_DESCRIPTION, routes=app.routes, tags=_TAGS)
    for operation in (operation for path in spec["paths"].values() for operation in path.values()):
        _tidy_operation(operation)
    # Routes read their bodies themselves, so FastAPI does not know these models.
    _, own = models_json_schema(
        [(model, "validation") for model in (SolveRequest, CheckRequest, ProblemDetails)],
        ref_template="#/components/schemas/{model}",
    )
    schemas = spec["components"]["schemas"] | own["$defs"]
    spec["components"]["schemas"] = {
        name: _tidy_model(schema, schemas)
        for name, schema in sorted(schemas.items())
        if name not in ("HTTPValidationError", "ValidationError")
    }
    return spec


def _tidy_operation(operation: Json) -> None:
    if "application/json" in operation["responses"].get("422", {}).get("content", {}):
        del operation["responses"]["422"]  # FastAPI's own, on a route that cannot answer it
    operation["responses"] = dict(sorted(operation["responses"].items()))
    if "security" in operation:
        operation["security"] = [*operation["security"], {}]  # a service may run without keys
    for parameter in operation.get("parameters", ()):
        schema = parameter["schema"] = _tidy_field(parameter["schema"], nullable=False)
        schema.pop("description", None)


def _tidy_model(schema: Json, schemas: Json) -> Json:
    """A request can leave a field out instead of sending null, which keeps its generated types plain."""
    is_response = schema.get("additionalProperties") is not False
    fields = {name: _tidy_field(field, is_response) for name, field in schema["properties"].items()}
    for field in fields.values():
        if "$ref" in field:  # pydantic drops a description that repeats its model's
            field.setdefault("description", schemas[field["$ref"].rpartition("/")[2]]["description"])
    return {**schema, "properties": fields}


def _tidy_field(field: Json, nullable: bool) -> Json:
    """Titles would name a class for each field, and `anyOf` with null would wrap each optional one."""
    field = {key: value for key, value in field.items() if key != "title" and value is not None}
    if _NULL not in field.get("anyOf", ()):
        return field
    kind: Json = field.pop("anyOf")[0]
    if not nullable:
        return kind | field
    if "$ref" in kind:
        return {"oneOf": [kind, _NULL]} | field
    return kind | {"type": [kind["type"], "null"]} | field


def as_text(spec: Json) -> str:
    return json.dumps(spec, indent=2, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    from app.api import create_app
    from app.settings import Settings

    SPEC_FILE.write_text(as_text(create_app(Settings()).openapi()), encoding="utf-8")
