"""Puts pydantic's errors into sentences that name the job or machine and say what to change."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from pitstop.refusals import nearest, quoted

Path = Sequence[str | int]

_KINDS = {
    "bool_type": "true or false",
    "dict_type": "an object",
    "finite_number": "a finite number",
    "float_type": "a number",
    "int_type": "a whole number",
    "list_type": "a list",
    "model_type": "an object",
    "string_pattern_mismatch": "a time of day such as '06:00'",
    "string_type": "text in quotes",
    "string_unicode": "text of whole characters",
}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def explain(error: ErrorDetails, model: type[BaseModel], data: object) -> tuple[str, Path, str]:
    """The error's code, its path and its sentence."""
    path = [step for step in error["loc"] if step != "[key]"]
    owner, within = _owner(path, data)
    if error["type"] == "extra_forbidden":
        code, sentence = "unknown_field", _unknown_field(path, model)
    elif error["type"] == "missing":
        code, sentence = "missing_field", f"{_field(within)} is missing. Add it."
    else:
        code, sentence = "invalid_value", f"{_field(within)} {_complaint(error)}"
    return code, path, f"{owner}: {sentence}" if owner else sentence


def _owner(path: Path, data: Any) -> tuple[str, Path]:
    """The job or machine in which the path ends, and the path from there."""
    for depth, step in enumerate(path[:-1]):
        try:
            data = data[step]
        except (LookupError, TypeError):
            break
        kind = path[depth - 1] if depth else None
        if kind in ("jobs", "machines") and isinstance(data, dict) and data.get("id") not in (None, ""):
            return f"{str(kind)[:-1].title()} {_shown(data['id'])}", path[depth + 1 :]
    return "", path


def _field(path: Path) -> str:
    written = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return f"`{written.removeprefix('.')}`" if path else "The value"


def _complaint(error: ErrorDetails) -> str:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    if kind in ("too_short", "string_too_short"):
        return "must not be empty."
    if kind == "literal_error":
        guess = nearest(given, re.findall("'(.*?)'", context["expected"])) if isinstance(given, str) else None
        hint = f" Did you mean {guess!r}?" if guess else ""
        return f"must be {context['expected']}, not {_shown(given)}.{hint}"
    for bound, words in _BOUNDS.items():
        if bound in context:
            is_blank_cost = error["loc"][-1] == "rejection_cost" and given == 0
            hint = " Leave it out if the job must run." if is_blank_cost else ""
            return f"must be {words} {int(context[bound]):,}, not {_shown(given)}.{hint}"
    if kind in _KINDS:
        return f"must be {_KINDS[kind]}, not {_shown(given)}.{_hint_on_quotes(kind, given)}"
    return f"is not valid: {error['msg']}."


def _hint_on_quotes(kind: str, given: object) -> str:
    is_plain = kind in ("float_type", "int_type", "bool_type")
    if is_plain and isinstance(given, str) and re.fullmatch(r"-?\d+(\.\d+)?|true|false", given):
        return " Remove the quotes."
    return ""


def _shown(value: object) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, int) and abs(value) > 10**30:
        return "a number of over 30 digits"
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    return "an object" if isinstance(value, dict) else f"a {type(value).__name__}"


def _unknown_field(path: Path, root: type[BaseModel]) -> str:
    name, model = str(path[-1]), root
    for step in path[:-1]:
        if isinstance(step, str):
            model = next(_models_in(model.model_fields[step].annotation))
    refusal = f"{quoted(name)} is not a known field."
    for field, spec in model.model_fields.items():
        if any(name in inner.model_fields for inner in _models_in(spec.annotation)):
            return f"{refusal} It belongs inside `{field}`."
    if guess := nearest(name, list(model.model_fields)):
        return f"{refusal} Did you mean `{guess}`?"
    return f"{refusal} Remove it, or use one of: {', '.join(model.model_fields)}."


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
