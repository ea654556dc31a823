"""An export is all that coqc needs."""

import json
import subprocess
import zipfile

import pytest

import fairrounds
from tests.coq.running import CLOSED, coqc
from tests.exports.test_coq_text import HOSTILE
from tests.project.test_docs import blocks
from tests.project.wheel import built_wheel


def printed_theorem(source):
    done = coqc(source)
    assert (done.returncode, done.stderr) == (0, "")
    said = " ".join(done.stdout.split())
    assert said.startswith("claim : ")
    assert said.endswith(CLOSED)
    return said


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("certificates/example-2-from-k6.json", "exists s : sequence, sequence_of (6 + 1 * t) u s"),
        ("tests/samples/v2/audit-failures.json", "/\\ ~ cumulative maximin_fair u s"),
        ("certificates/always-ef-ef1-goods-n3-m3-k3.json", "has_shape 3 3 u -> goods u -> exists"),
    ],
)
def test_each_kind_of_claim(root, path, words):
    assert words in printed_theorem(fairrounds.export(root / path, "coq"))


def test_names_stay_text():
    table = {agent: dict.fromkeys(HOSTILE, 1) for agent in HOSTILE}
    answer = fairrounds.solve(table, 1, overall="ef")
    assert "overall envy_free u s" in printed_theorem(fairrounds.export(answer.certificate, "coq"))


def test_a_referee_follows_the_docs_with_an_installed_wheel(root, tmp_path, python):
    zipfile.ZipFile(built_wheel(root, tmp_path, python)).extractall(tmp_path)
    program = "import fairrounds, sys; fairrounds.export(sys.argv[1], 'coq', 'claim.v')"
    example = root / "certificates/example-2.json"
    run = python("-c", f"{program}; print(fairrounds.proofs_check.__file__)", example)
    assert run.out.startswith(str(tmp_path / "fairrounds"))
    (tmp_path / "mine.v").write_text(blocks(root / "docs/coq.md", "coq")[0])
    printed = [
        subprocess.check_output(["coqc", name], cwd=tmp_path, text=True)
        for name in ("claim.v", "mine.v")
    ]
    assert printed == [blocks(root / "docs/trust.md", "text")[0], f"{CLOSED}\n"]


def test_an_audit_cannot_be_moved_to_another_schedule():
    """Its verdict is computed on a copy of the schedule, which Coq must compare."""
    source = fairrounds.export(fairrounds.audit([[2, 1], [1, 2]], [[[0], [1]]]).certificate, "coq")
    before, _, theorem = source.rpartition("Theorem claim :")
    assert theorem.count("[0; 1]%nat") == 1
    done = coqc(f"{before}Theorem claim :{theorem.replace('[0; 1]%nat', '[1; 0]%nat')}")
    assert done.returncode == 1
    assert "Not convertible" in done.stderr


def test_the_theorem_cannot_be_edited_into_a_false_one(root):
    document = json.loads((root / "certificates/example-2.json").read_text())
    assert fairrounds.solve([[1, 2]] * 3, document["claim"]["rounds"]).status == "exists"
    source = fairrounds.export(root / "certificates/example-2.json", "coq")
    assert source.count("(* agent3 *) [1; 1]") == 1
    done = coqc(source.replace("(* agent3 *) [1; 1]", "(* agent3 *) [1; 2]"))
    assert done.returncode == 1
    assert 'Unable to unify "true" with "false"' in done.stderr
