def assert_error(response, status, code):
    """Returns the error's body."""
    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json")
    body = response.json()
    assert (body["status"], body["code"]) == (status, code)
    assert body["detail"] == body["errors"][0]["message"]
    return body
