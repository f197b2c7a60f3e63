"""What the four formulations share: the number of windows, and the way from links between jobs to a plan."""

from pitstop.highs import Model
from pitstop.instance import Instance, Ints
from pitstop.plan import Plan
from pitstop.published.shapes import OneMachine


def full_windows(model: Model, machine: OneMachine, windows: int | None) -> Ints:
    """A variable for the windows ahead of the last, each of which costs a period. None leaves it free."""
    least, most = (1, machine.job_count) if windows is None else (windows, windows)
    return model.variables(cost=machine.period, lower=least - 1, upper=most - 1, whole=True)


def plan_of_links(instance: Instance, earlier: Ints, later: Ints, last_job: int) -> Plan:
    """Links run from job to job, and the job count stands for a stop. `last_job` ends the schedule."""
    stop = instance.job_count
    following = dict(zip(earlier.tolist(), later.tolist(), strict=True))
    windows = []
    for job in later[earlier == stop].tolist():
        windows.append([job])
        while (job := following[job]) != stop:
            windows[-1].append(job)
    return Plan.from_windows(instance, [sorted(windows, key=lambda window: window[-1] == last_job)])
