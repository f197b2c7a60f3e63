"""The API's own offloaded work."""

import hashlib
import json
from dataclasses import asdict

from pitstop.limits import Limits
from pitstop.reading import read_check_request, read_solve_request
from pitstop.solving import check, validate
from workers.records import Submission, pack


def prepare_submission(body: bytes, *, limits: Limits) -> tuple[bytes, bytes]:
    """A `Submission` as JSON, and the packed request."""
    request = read_solve_request(body, limits)
    warnings = validate(request.problem, request.options, limits)
    document = request.model_dump_json(exclude_unset=True).encode()
    submission = Submission(
        name=request.name,
        fingerprint=hashlib.sha256(document).hexdigest(),
        time_limit=request.options.time_limit,
        warnings=json.dumps([warning.model_dump() for warning in warnings]),
        limits=json.dumps(asdict(limits)),
    )
    return submission.model_dump_json().encode(), pack(document)


def judge_request(body: bytes, *, limits: Limits) -> bytes:
    request = read_check_request(body, limits)
    return check(request.problem, request.schedule, limits=limits).model_dump_json().encode()
