"""What a job's fields must agree on."""

from collections.abc import Set

from pitstop.refusals import quoted
from pitstop.schema import Job, Problem
from pitstop.validation.review import Place, Review, suggestion


def check_jobs(problem: Problem, review: Review) -> None:
    review.unique_ids("jobs", (job.id for job in problem.jobs))
    machines = {machine.id: None for machine in problem.machines}.keys()
    for index, job in enumerate(problem.jobs):
        place = Place(("jobs", index), job.id)
        _check_durations(job, machines, place, review)
        if job.release_at or job.due_at or job.deadline_at:
            review.moment(place, "release", job.release, job.release_at)
            review.moment(place, "due", job.due, job.due_at)
            review.moment(place, "deadline", job.deadline, job.deadline_at)


def _check_durations(job: Job, machines: Set[str], place: Place, review: Review) -> None:
    if not job.durations:
        if job.duration is None:
            review.fault("missing_field", place.at("duration"), "Give `duration` or `durations`.")
        return
    if job.duration is not None:
        review.fault("conflicting_fields", place.at("durations"), "Give `duration` or `durations`, not both.")
    if job.durations.keys() <= machines:
        return
    for machine in job.durations:
        if machine not in machines:
            advice = suggestion(machine, machines, "Add it to `machines`, or remove it here.")
            sentence = f"`durations` names {quoted(machine)}, which is not a machine. {advice}"
            review.fault("unknown_machine", place.at("durations", machine), sentence)
