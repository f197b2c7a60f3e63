import json
import os
import pty
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

import pitstop
from app.cli import main
from tests.support.wire import fixed, schedule, shop

PITSTOP = Path(sys.executable).with_name("pitstop")
REQUESTS = Path(__file__).parents[2] / "requests"
FIVE_JOBS = REQUESTS / "five-jobs-194.json"
INFEASIBLE = REQUESTS / "two-deadlines-infeasible.json"


@pytest.fixture
def run(monkeypatch, capsys):
    """Runs the command in this process, and gives its exit status, standard output and standard error."""
    for name in [name for name in os.environ if name.startswith("PITSTOP_")]:
        monkeypatch.delenv(name)

    def run(*arguments, **variables):
        monkeypatch.setattr(sys, "argv", ["pitstop", *map(str, arguments)])
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        with pytest.raises(SystemExit) as caught:
            main()
        return caught.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def save(tmp_path):
    def save(document, name="request.json"):
        (tmp_path / name).write_text(document if isinstance(document, str) else json.dumps(document))
        return tmp_path / name

    return save


def test_solve_prints_the_result_and_nothing_else(run):
    status, output, errors = run("solve", FIVE_JOBS)
    assert (status, json.loads(output)["objective"], errors) == (0, 194, "")


def test_solve_without_a_schedule_exits_with_1_and_says_why(run, tmp_path):
    status, output, errors = run("solve", INFEASIBLE, "--csv", tmp_path / "plan.csv")
    assert (status, json.loads(output)["outcome"]) == (1, "infeasible")
    assert "bread" in errors
    assert not (tmp_path / "plan.csv").exists()


def test_a_flag_overrides_its_variable_which_overrides_the_request(run, save):
    file = save({"problem": shop({"a": 1}), "options": {"method": "in-file"}})
    assert "'in-file'" in run("solve", file)[2]
    assert "'in-variable'" in run("solve", file, PITSTOP_METHOD="in-variable")[2]
    assert run("solve", file, "--method", "auto")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "variables", "words"),
    [
        (["nowhere.json"], {}, "Cannot read nowhere.json"),
        ([REQUESTS], {}, "Cannot read"),
        ([REQUESTS / "jobs.csv"], {}, "not JSON"),
        ([FIVE_JOBS, "--time-limit", "0"], {}, "`time_limit` must be above 0"),
        ([FIVE_JOBS, "--time-limit", "nan"], {}, "finite number"),
        ([FIVE_JOBS, "--threads", "many"], {}, "--threads"),
        ([FIVE_JOBS, "--csv", "nowhere/plan.csv"], {}, "Cannot write nowhere/plan.csv"),
        ([FIVE_JOBS, "--jobs", REQUESTS / "jobs.csv", "--date-order", "ymd"], {}, "'dmy' or 'mdy'"),
        ([FIVE_JOBS], {"PITSTOP_MAX_JOBS": "4"}, "`max_jobs` of 4"),
        ([FIVE_JOBS], {"PITSTOP_MAX_JOBS": "lots"}, "PITSTOP_MAX_JOBS"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(run, arguments, variables, words):
    status, output, errors = run("solve", *arguments, **variables)
    assert (status, output) == (2, "")
    assert words in errors


def test_an_input_is_not_written_over(run, save):
    file = save({"problem": shop({"a": 1})})
    assert run("solve", file, "--gantt", file)[0] == 2
    assert "problem" in json.loads(file.read_text())


def test_the_chart_is_not_written_over_the_spreadsheet(run, tmp_path):
    status, _, errors = run("solve", FIVE_JOBS, "--csv", tmp_path / "plan", "--gantt", tmp_path / "plan")
    assert status == 2 and "two files" in errors


def test_h_is_short_for_help(run):
    assert run("solve", "-h") == run("solve", "--help")


def test_an_id_cannot_steer_the_terminal(run, save):
    _, _, errors = run("solve", save({"problem": shop({"a": {"durations": {"\x1b[2J": -1}}})}))
    assert "\x1b" not in errors and "\\x1b[2J" in errors


def test_a_failure_is_a_sentence_not_a_traceback(run, monkeypatch):
    monkeypatch.setattr(pitstop, "solve", lambda *_, **__: 1 / 0)
    status, _, errors = run("solve", FIVE_JOBS)
    assert status == 1 and "ZeroDivisionError" in errors and "Traceback" not in errors


def test_tables_go_in_and_a_spreadsheet_a_chart_and_a_table_come_out(run, save, tmp_path):
    request = save({"problem": {"objective": "makespan", "machines": [{"id": "M1"}]}})
    jobs = save("order;run;priority\nWO-1;1,5;1\nWO-2;2;2\n", "jobs.csv")
    setups = save("from,to,duration\nWO-1,WO-2,4\nWO-2,WO-1,1\n", "setups.csv")
    tables = "--jobs", jobs, "--setups", setups, "--column", "run:duration"
    status, output, errors = run("solve", request, *tables)
    assert (status, json.loads(output)["objective"]) == (0, 4.5)
    assert [warning["code"] for warning in json.loads(output)["warnings"]] == ["column_not_used"]
    assert "priority" in errors
    csv, gantt = tmp_path / "plan.csv", tmp_path / "plan.svg"
    _, table, _ = run("solve", request, *tables, "--format", "table", "--csv", csv, "--gantt", gantt)
    for text in table, csv.read_text(), gantt.read_text():
        assert text.index("WO-2") < text.rindex("WO-1")
    assert "<svg" in gantt.read_text() and "objective" not in table.split("\n")[0]


def test_check_takes_a_result_a_solve_or_a_schedule(run, save):
    result = json.loads(run("solve", FIVE_JOBS)[1])
    for document in result, {"status": "succeeded", "result": result}, result["schedule"]:
        status, output, _ = run("check", FIVE_JOBS, save(document))
        assert (status, json.loads(output)["objective"]) == (0, 194)


def test_check_exits_with_1_on_a_violation_or_no_schedule(run, save):
    status, output, _ = run("check", save({"problem": shop({"a": 2}), "schedule": schedule("a 0 1")}))
    assert (status, json.loads(output)["violations"][0]["code"]) == (1, "wrong_duration")
    for document in {"outcome": "unknown", "schedule": None}, {"status": "queued", "result": None}:
        status, _, errors = run("check", FIVE_JOBS, save(document))
        assert status == 1 and "holds no schedule" in errors


def test_check_validates_a_request_alone_and_names_a_broken_file(run, save):
    assert run("check", FIVE_JOBS)[0] == 0
    status, _, errors = run("check", FIVE_JOBS, save("{", "cut.json"))
    assert status == 2 and "cut.json: The JSON is cut off" in errors


def test_methods_lists_each_with_its_parameters(run):
    text = run("methods")[1]
    for method in pitstop.methods():
        assert method.name in text.splitlines()
        assert all(f"Parameter {parameter.name}" in text for parameter in method.parameters)
    items = json.loads(run("methods", "--format", "json")[1])["items"]
    assert items == [method.model_dump() for method in pitstop.methods()]


def test_compare_puts_the_best_first(run):
    file = REQUESTS / "twelve-jobs-9712.json"
    status, output, _ = run("compare", file, "--method", "wspt-next-fit", "--method", "auto")
    _, best, rule = (line.split() for line in output.splitlines())
    assert status == 0
    assert best[:5] == ["auto", "optimal", "9,712", "0.00%", "0.00%"]
    assert rule[:4] == ["wspt-next-fit", "feasible", "10,691", "10.08%"]


def test_compare_runs_the_methods_that_fit(run):
    status, output, _ = run("compare", INFEASIBLE, "--format", "json")
    assert (status, [item["method"] for item in json.loads(output)["items"]]) == (1, ["auto"])
    assert run("compare", INFEASIBLE, "--method", "auto", "--method", "wspt-next-fit")[:2] == (2, "")


def test_solve_reads_standard_input_and_loads_no_server_code():
    done = subprocess.run(
        [PITSTOP, "solve", "-", "--method", "wspt-next-fit"],
        input=FIVE_JOBS.read_text().encode("utf-16"),
        env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"},
        capture_output=True,
        check=True,
    )
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert json.loads(done.stdout)["schedule"]
    assert "pitstop.checker" in loaded
    assert not loaded & {"fastapi", "redis", "rq", "highspy", "rich.console"}


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_schedule(save):
    jobs = {f"J{n}": {"duration": 10 + n * 37 % 41, "release": n * 53 % 900} for n in range(400)}
    file = save({"problem": shop(jobs, *[{"maintenance": [fixed(97, 5)]}] * 3)})
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [PITSTOP, "solve", file, "--time-limit", "120"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "100"},
        start_new_session=True,
    ) as process:
        os.close(terminal)
        shown = b""
        while b"  gap " not in shown:
            shown += os.read(screen, 4096)
        os.killpg(process.pid, signal.SIGINT)
        result = json.loads(process.stdout.read())
    with suppress(OSError):
        shown += os.read(screen, 1 << 16)
    os.close(screen)
    assert (process.returncode, result["stop_reason"]) == (0, "stopped")
    assert result["schedule"] and not result["warnings"]
    assert b"objective" in shown and b"Traceback" not in shown
