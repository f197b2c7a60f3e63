"""The RQ job that stands for one attempt at a solve."""

from itertools import chain
from typing import Any

from redis import Redis
from rq import Queue
from rq.job import JobStatus
from rq.serializers import JSONSerializer
from rq.utils import now


def solve_queue(connection: Redis) -> Queue:
    return Queue("pitstop", connection=connection, serializer=JSONSerializer)


# Only names keys and builds jobs: it never connects.
QUEUE = solve_queue(Redis())


def ticket(solve_id: str, attempt: int) -> list[Any]:
    """The job's hash as arguments for HSET, so that a script can enqueue it as it changes the record."""
    job = QUEUE.create_job(
        "workers.task.run_solve",
        args=(solve_id, attempt),
        timeout=-1,  # RQ's alarm would also end a wait for Redis; the worker keeps the time instead
        result_ttl=0,
        failure_ttl=3600,
        status=JobStatus.QUEUED,
    )
    job.enqueued_at = now()
    return list(chain.from_iterable(job.to_dict().items()))
