import re
from pathlib import Path

import typer

from app.cli import cli

PAGE = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
COMMANDS = typer.main.get_command(cli).commands


def test_the_library_example_runs():
    (example,) = re.findall(r"```python\n([^`]*)```", PAGE)
    exec(example, {})


def test_every_command_is_listed():
    assert set(re.findall(r"^\| `pitstop (\w+)", PAGE, re.MULTILINE)) == set(COMMANDS)


def test_every_flag_of_solve_is_listed_with_its_variable():
    listed = re.findall(r"^\| `(--[\w-]+) [^`]*` \| (?:`(\w+)` )?\|", PAGE, re.MULTILINE)
    flags = [flag for flag in COMMANDS["solve"].params if flag.opts[0].startswith("--")]
    assert dict(listed) == {flag.opts[0]: flag.envvar or "" for flag in flags}
