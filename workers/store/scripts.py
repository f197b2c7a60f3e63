"""Builds one Redis script for each function of the Lua files beside this one."""

from importlib.resources import files

from rq.job import Job

from workers.store.tickets import QUEUE

DONE_CHANNEL = "pitstop:done"

# What a step may do while Redis is full. Only those that store a request or a result must wait.
READS = "flags=no-writes"
TIDIES = "flags=allow-oom"
GROWS = ""

_NAMES = {
    "DONE_CHANNEL": DONE_CHANNEL,
    "QUEUE": QUEUE.key,
    "TAKEN": QUEUE.intermediate_queue_key,
    "JOB_PREFIX": Job.redis_job_namespace_prefix,
}


def scripts(file: str, flags_by_step: dict[str, str]) -> dict[str, str]:
    folder = files("workers.store")
    names = "".join(f"local {name} = '{value}'\n" for name, value in _NAMES.items())
    library = names + (folder / "keys.lua").read_text() + (folder / file).read_text()
    return {
        step: f"#!lua {flags}".rstrip() + f"\n{library}\nreturn {step}(unpack(ARGV))"
        for step, flags in flags_by_step.items()
    }
