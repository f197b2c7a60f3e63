"""Runs one model: {"model", "problem", "budget"} on standard input, [[seconds, schedule], ...] on output."""

import json
import sys
from importlib import import_module

from benchmarks.peers.finds import Budget
from benchmarks.peers.shop import read_shop

if __name__ == "__main__":
    asked = json.load(sys.stdin)
    model = import_module(f"benchmarks.peers.{asked['model']}")
    json.dump(model.solve(read_shop(asked["problem"]), Budget(**asked["budget"])), sys.stdout)
