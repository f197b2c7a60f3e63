import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")


def abridged(answer, like):
    if isinstance(like, dict):
        return {name: abridged(answer[name], part) for name, part in like.items()}
    return answer


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_curl_gives_the_answer_shown(server):
    (command,) = re.findall(r"```sh\n(curl [^`]*)```", README)
    (shown,) = map(json.loads, re.findall(r"```json\n([^`]*)```", README))
    arguments = shlex.split(command.replace("http://127.0.0.1:8000", server.url))
    answer = subprocess.run([*arguments, "--noproxy", "*"], capture_output=True, check=True).stdout
    assert abridged(json.loads(answer), shown) == shown


def test_every_page_is_listed_and_every_link_leads_somewhere():
    links = set(re.findall(r"\]\((docs/[^)#]*)", README))
    assert {f"docs/{page.name}" for page in ROOT.glob("docs/*.md")} <= links
    assert [link for link in links if not (ROOT / link).exists()] == []
