"""An offload process. A message is a line of JSON, then the blobs whose sizes that line gives."""

import inspect
import json
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import Any, BinaryIO

import app.offload.tasks  # noqa: F401  (loaded ahead of the first request)
from pitstop.errors import InvalidRequestError, TooLargeError
from pitstop.limits import Limits
from workers.processes import exit_when_orphaned, limit_memory


def answer(
    call: dict[str, Any], blobs: list[bytes], limits: Limits
) -> tuple[dict[str, Any], Sequence[bytes]]:
    try:
        function = getattr(import_module(call["module"]), call["function"])
        wants_limits = "limits" in inspect.signature(function).parameters
        result = function(*blobs, **call["keywords"], **({"limits": limits} if wants_limits else {}))
    except InvalidRequestError as error:
        kind = "too_large" if isinstance(error, TooLargeError) else "invalid"
        return {"kind": kind, "code": error.code, "errors": error.errors}, ()
    except MemoryError:
        return {"kind": "out_of_memory"}, ()
    except Exception:
        return {"kind": "failed", "traceback": traceback.format_exc()}, ()
    return ({"kind": "one"}, [result]) if isinstance(result, bytes) else ({"kind": "several"}, result)


def serve(calls: BinaryIO, answers: BinaryIO, limits: Limits) -> None:
    answers.write(b"ready\n")
    answers.flush()
    for line in calls:
        call = json.loads(line)
        head, blobs = answer(call, [calls.read(size) for size in call["sizes"]], limits)
        answers.write(json.dumps({**head, "sizes": [len(blob) for blob in blobs]}).encode() + b"\n")
        answers.writelines(blobs)
        answers.flush()
        del blobs


if __name__ == "__main__":
    exit_when_orphaned()
    for number in (signal.SIGINT, signal.SIGTERM):  # the API ends this process, once its callers are answered
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # no traceback if the API died while this was starting
    limit_memory(int(sys.argv[1]))
    with os.fdopen(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)  # a stray print must not corrupt an answer
        serve(sys.stdin.buffer, pipe, Limits(**json.loads(sys.argv[2])))
