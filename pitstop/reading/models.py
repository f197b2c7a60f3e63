"""Reads plain data as a model."""

from functools import cache
from itertools import chain, islice
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import SchemaValidator

from pitstop.collector import collector_paused
from pitstop.errors import Fault, pointer_to
from pitstop.reading.wording import explain
from pitstop.refusals import MOST_FAULTS, Refusal, refuse

Model = TypeVar("Model", bound=BaseModel)

# Each fault takes some hundred bytes, so larger data is searched only up to the first in each list.
MOST_VALUES_SEARCHED = 200_000


@collector_paused()
def read_model(model: type[Model], data: object, pointer_prefix: str = "") -> Model:
    """`pointer_prefix` is where the data would lie in a request. Raises InvalidRequestError."""
    if isinstance(data, model):
        return data
    validator = model.__pydantic_validator__ if _is_small(data) else _impatient_validator(model)
    try:
        read: Model = validator.validate_python(data)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)[: MOST_FAULTS + 1]
    else:
        return read
    explained = (explain(error, model, data) for error in errors)
    raise refuse(
        [Refusal(code, Fault(pointer_prefix + pointer_to(*path), text)) for code, path, text in explained]
    )


def _is_small(data: object) -> bool:
    level, room = [data], MOST_VALUES_SEARCHED
    while level and room > 0:
        members = (
            value.values() if isinstance(value, dict) else value
            for value in level
            if isinstance(value, dict | list)
        )
        level = list(islice(chain.from_iterable(members), room))
        room -= len(level)
    return room > 0


@cache
def _impatient_validator(model: type[BaseModel]) -> SchemaValidator:
    # Otherwise the nested models' own validators would stand in for the changed ones.
    return SchemaValidator(_failing_fast(model.__pydantic_core_schema__), _use_prebuilt=False)


def _failing_fast(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_failing_fast(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    copy = {key: _failing_fast(part) for key, part in schema.items()}
    return copy | {"fail_fast": True} if schema.get("type") in ("list", "dict") else copy
