"""Schemathesis against a service of the test's own, on the loopback."""

import re

from tests.delivery.programs import SPEC, run

# Not `positive_data_acceptance`: a schema cannot say that ids are unique, or that a job must fit.
# Not `negative_data_rejection`: an optional field that is empty counts as absent, whatever its type.
CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "unsupported_method",
    "use_after_free",
    "ensure_resource_availability",
]


def test_no_answer_is_a_500_or_outside_the_spec(serve, tmp_path):
    # `wait` may hold an answer for a minute, so no solve may take long.
    server = serve(api_keys="schemathesis-key", max_time_limit=10)
    report = run(
        "schemathesis",
        *("run", SPEC, "--url", server.url, "--header", "Authorization: Bearer schemathesis-key"),
        *("--seed", 1, "--max-examples", 50, "--checks", ",".join(CHECKS)),
        *("--max-redirects", 0, "--request-timeout", 90, "--suppress-health-check", "all"),
        cwd=tmp_path,
        NO_PROXY="127.0.0.1",
    )
    assert int(re.search(r"(\d+) generated", report)[1]) > 1000, report
    solves = server.client_with("schemathesis-key").get("/v1/solves", params={"status": "failed"})
    assert solves.json()["items"] == []
    assert "Traceback" not in server.log()
