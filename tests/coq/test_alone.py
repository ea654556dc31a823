"""An export is all that coqc needs."""

import json
import zipfile

import pytest

import fairrounds
from tests.coq.running import CLOSED, coqc
from tests.exports.test_coq_text import HOSTILE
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


def test_from_a_wheel(root, tmp_path, python):
    zipfile.ZipFile(built_wheel(root, tmp_path, python)).extractall(tmp_path)
    program = "import fairrounds, sys; fairrounds.export(sys.argv[1], 'coq', 'claim.v')"
    example = root / "certificates/example-2.json"
    run = python("-c", f"{program}; print(fairrounds.proofs_check.__file__)", example)
    assert run.out.startswith(str(tmp_path / "fairrounds"))
    assert printed_theorem((tmp_path / "claim.v").read_text()) == (
        "claim : let u := table [[1; 2]; [1; 2]; [1; 1]] in ~ (exists s : sequence, "
        f"sequence_of 3 u s /\\ overall envy_free u s /\\ overall pareto_optimal u s) {CLOSED}"
    )


def test_the_theorem_cannot_be_edited_into_a_false_one(root):
    document = json.loads((root / "certificates/example-2.json").read_text())
    assert fairrounds.solve([[1, 2]] * 3, document["claim"]["rounds"]).status == "exists"
    source = fairrounds.export(root / "certificates/example-2.json", "coq")
    assert source.count("(* agent3 *) [1; 1]") == 1
    done = coqc(source.replace("(* agent3 *) [1; 1]", "(* agent3 *) [1; 2]"))
    assert done.returncode == 1
    assert 'Unable to unify "true" with "false"' in done.stderr
