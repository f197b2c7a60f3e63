"""The methods by name, and whether one can take a given instance and parameters."""

from collections.abc import Mapping
from functools import cache

from pitstop.auto import AUTO
from pitstop.errors import Fault, InvalidRequestError, pointer_to
from pitstop.instance import Instance
from pitstop.method import Method
from pitstop.refusals import nearest
from pitstop.schema import MethodInfo, ParameterInfo
from pitstop.schema.base import whole_as_int

POINTER = "/options/method"


@cache
def all_methods() -> dict[str, Method]:
    # Imported here, so that a run of `auto` does not wait for them.
    from pitstop.published import METHODS

    return {method.name: method for method in (AUTO, *METHODS)}


def methods() -> list[MethodInfo]:
    """Every value that `Options.method` can take, with its parameters and its source."""
    return [
        MethodInfo(
            name=method.name,
            summary=method.summary,
            problems=list(method.problems),
            reference=method.reference,
            parameters=[
                ParameterInfo(
                    name=each.name,
                    description=each.description,
                    default=None if each.default is None else whole_as_int(each.default),
                )
                for each in method.parameters
            ],
        )
        for method in all_methods().values()
    ]


def names_that_fit(instance: Instance) -> list[str]:
    return [
        name
        for name, method in all_methods().items()
        if method.fits(instance) and not method.too_large(instance)
    ]


def method_for(name: str, instance: Instance) -> Method:
    """Raises InvalidRequestError, naming the methods that would do."""
    method = AUTO if name == AUTO.name else all_methods().get(name)
    if method is None:
        hint = f" Did you mean {guess!r}?" if (guess := nearest(name, all_methods())) else ""
        code, reason = "unknown_method", f"There is no method {name!r}.{hint}"
    elif not method.fits(instance):
        problems = "; ".join(method.problems)
        code, reason = (
            "method_does_not_fit",
            f"Method {name!r} does not fit this problem: it is for {problems}.",
        )
    elif size := method.too_large(instance):
        code, reason = "model_too_large", size
    else:
        return method
    raise InvalidRequestError(
        code, [Fault(POINTER, f"{reason} These fit: {', '.join(names_that_fit(instance))}.")]
    )


def parameters_for(method: Method, given: Mapping[str, float]) -> dict[str, float]:
    """The caller's parameters over the method's defaults."""
    known = {parameter.name: parameter for parameter in method.parameters}
    faults = []
    for name, value in given.items():
        at, parameter = pointer_to("options", "parameters", name), known.get(name)
        if parameter is None:
            takes = ", ".join(known) or "none"
            faults.append(Fault(at, f"Method {method.name!r} has no parameter {name!r}. It takes {takes}."))
        elif not parameter.least <= value <= parameter.most or (parameter.whole and value != int(value)):
            kind = "a whole number" if parameter.whole else "a number"
            span = f"from {whole_as_int(parameter.least)} to {whole_as_int(parameter.most)}"
            faults.append(Fault(at, f"Parameter {name!r} must be {kind} {span}."))
    if faults:
        raise InvalidRequestError("invalid_parameter", faults)
    return {name: each.default for name, each in known.items() if each.default is not None} | dict(given)
