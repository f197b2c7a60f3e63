"""What all wire models have in common."""

from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    WithJsonSchema,
    model_validator,
)

# Thousandths of any number up to this size are exact in a double.
LARGEST_NUMBER = 10**12


def whole_as_int(number: float) -> int | float:
    return int(number) if number == int(number) else number


def _int_if_whole(given: object) -> object:
    return int(given) if isinstance(given, float) and given.is_integer() else given


# JSON Schema counts 2.0 as an integer, and some clients write every number so.
TAKES_WHOLE_FLOATS = BeforeValidator(_int_if_whole)

Number = Annotated[
    float,
    Field(strict=True, allow_inf_nan=False, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER),
    PlainSerializer(whole_as_int, return_type=Any),
    WithJsonSchema({"type": "number"}, mode="serialization"),
]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Name = Annotated[str, Field(min_length=1)]

# Stays an int where it is one, as objectives can exceed what a double holds.
Figure = Annotated[int | float, WithJsonSchema({"type": "number"})]


def about(description: str, example: object, **rest: Any) -> Any:
    """A field with the description and the example that generated clients show."""
    return Field(description=description, examples=[example], **rest)


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str | list | dict) and not value)


class RequestModel(BaseModel):
    """Refuses unknown fields, and takes an optional field that is null or empty as absent."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, given: Any) -> Any:
        if isinstance(given, ResponseModel):
            given = given.model_dump()
        if not isinstance(given, dict) or all(given.values()):
            return given
        fields = cls.model_fields
        return {
            name: value
            for name, value in given.items()
            if not _is_blank(value) or name not in fields or fields[name].is_required()
        }


class ResponseModel(BaseModel):
    """Declared open, so that old clients survive new fields."""

    model_config = ConfigDict(frozen=True, json_schema_extra={"additionalProperties": True})
