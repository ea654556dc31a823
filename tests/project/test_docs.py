"""The examples in the README and the docs work as written."""

import html
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import fairrounds

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# These build an environment, run this very suite or need Coq; CI and other tests cover them.
SET_UP = ("make ", "source ", "pip install", "coqc ")
# This is slow, so it runs only in test_paper.py, which also looks at what it writes.
PAPER = "fairrounds paper --out out/paper"


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("examples", "certificates", "proofs_check"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pages_with("sh")
def test_shell_examples(page, checkout):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    for block in blocks(page, "sh"):
        lines = [line for line in block.splitlines() if not line.startswith(SET_UP)]
        lines = [
            re.sub(r"(.*?) +# exits with (\d)", r"(set +e; \1; [ $? = \2 ])", x)
            for x in lines
            if x != PAPER
        ]
        script = "\n".join(["trap 'kill $(jobs -p) 2>/dev/null || true' EXIT", *lines, "wait"])
        command = ["bash", "-e", "-o", "pipefail", "-c", script.replace("8786", port)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, (block, done.stderr)


@pages_with("console")
def test_transcripts_show_real_output(page, checkout):
    """After each `$ command` comes all of its output, with ... for what is left out."""
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
            done = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
            pattern = ".*".join(map(re.escape, shown.split("...")))
            assert re.fullmatch(pattern, done.stdout + done.stderr, re.DOTALL), (command, done)


def test_the_tutorial_quotes_the_argument_that_is_exported():
    certificate = fairrounds.solve(ROOT / "examples/example2.csv", 3).certificate
    page = re.sub(r"<sub.*?>(.*?)</sub>", r"[\1]", fairrounds.export(certificate, "html"))
    steps = re.findall(r'(?s)<p class="step".*?>(.*?)</p>', page)
    told = [html.unescape(re.sub("<.*?>", "", step)).split() for step in steps]
    (quoted,) = blocks(ROOT / "docs/tutorial.md", "text")
    assert [line.split() for line in quoted.splitlines() if line] == told


@pages_with("python")
def test_python_examples(page, checkout):
    for block in blocks(page, "python"):
        names = {}
        exec(block, names)
        for test in [value for name, value in names.items() if name.startswith("test_")]:
            test()
        assert "assert" in block


FINDINGS = re.findall(
    r"^\|.*?`fairrounds (hunt [^`]*)` \| (\w+)",
    (ROOT / "docs/findings.md").read_text(),
    re.MULTILINE,
)


@pytest.mark.parametrize(
    ("command", "status"), [row for row in FINDINGS if "--time-limit" not in row[0]]
)
def test_findings(cli, command, status):
    assert cli(*shlex.split(command), "--json").json["status"] == status


def test_links_lead_somewhere_and_the_public_names_are_documented():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            if anchor:
                assert re.search(f"(?mi)^#+ {anchor.replace('-', '.')}$", linked.read_text()), (
                    anchor
                )
    reference = (ROOT / "docs/commands.md").read_text()
    assert [name for name in fairrounds.__all__ if f"`{name}" not in reference] == []
    assert FINDINGS
