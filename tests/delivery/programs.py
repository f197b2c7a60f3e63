"""Runs the programs that these tests need."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SPEC = ROOT / "openapi/openapi.json"
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])


def find(program):
    """Skips the test if it is missing."""
    return shutil.which(program, path=PATH) or pytest.skip(f"{program} is not installed")


def run(program, *arguments, cwd, **variables):
    """Both output streams of a program that must succeed."""
    done = subprocess.run(
        [program if isinstance(program, Path) else find(program), *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PATH": PATH} | variables,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-20_000:]
    return done.stdout


def install(folder, *requirements):
    """Makes an empty environment, installs into it, and gives the folder of its programs."""
    run(Path(sys.executable), "-m", "venv", "venv", cwd=folder)
    run(folder / "venv/bin/pip", "install", *requirements, cwd=folder)
    return folder / "venv/bin"
