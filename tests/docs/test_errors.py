"""Keeps the page of codes in step with the source."""

import ast
import json
import re
from collections import defaultdict
from pathlib import Path

import pytest

import pitstop
from tests.support.wire import shop

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/errors.md").read_text(encoding="utf-8")
LISTED = {
    code for cell in re.findall(r"^\| (`.*?) \|", PAGE, re.MULTILINE) for code in re.findall(r"`(\w+)`", cell)
}


@pytest.fixture(scope="module")
def nodes():
    files = [file for package in ("app", "workers", "pitstop") for file in (ROOT / package).rglob("*.py")]
    return [node for file in files for node in ast.walk(ast.parse(file.read_bytes()))]


def places_of_code(nodes):
    """For each function or class that takes a `code`, the positions at which it may."""
    places = defaultdict(set, {"TooLargeError": {0}, "Refusal": {0}, "_RowError": {0}})
    for owner in nodes:
        for function in owner.body if isinstance(owner, ast.Module | ast.ClassDef) else []:
            if isinstance(function, ast.FunctionDef):
                names = [argument.arg for argument in function.args.args if argument.arg != "self"]
                if "code" in names:
                    places[owner.name if function.name == "__init__" else function.name].add(
                        names.index("code")
                    )
    return places


def values_given_as_code(node, places):
    if isinstance(node, ast.keyword) and node.arg == "code":
        yield node.value
    elif isinstance(node, ast.Call):
        name = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
        # `add` is also a method of sets, where it has one argument.
        yield from (node.args[place] for place in places[name] if place + 1 < len(node.args))
    elif isinstance(node, ast.Assign):
        target, value = node.targets[0], node.value
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
            target, value = target.elts[0], value.elts[0]
        if getattr(target, "id", None) == "code":
            yield from (value.body, value.orelse) if isinstance(value, ast.IfExp) else (value,)


def texts(nodes):
    return {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def test_every_code_in_the_source_is_listed(nodes):
    places = places_of_code(nodes)
    found = texts(value for node in nodes for value in values_given_as_code(node, places))
    assert {"overlap", "invalid_json", "rounded", "unauthorized", "before_release"} <= found
    assert found - LISTED == set()


def test_every_listed_code_is_in_the_source(nodes):
    assert LISTED - texts(nodes) == set()


def test_the_example_is_what_a_caller_gets():
    example = json.loads(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])
    with pytest.raises(pitstop.InvalidRequestError) as caught:
        pitstop.solve(shop({"J1": {"duration": 1, "wieght": 2}}))
    assert caught.value.code == example["code"]
    assert [fault._asdict() for fault in caught.value.errors] == example["errors"]
