"""A result that does not answer its own line is never kept."""

import hashlib
import json

import pytest

import fairrounds
from fairrounds.batching.questions import answer_line

LINE = {"id": "q", "utilities": {"A": {"x": 2, "y": 1}, "B": {"x": 1, "y": 2}}, "k": 2}
LINE |= {"exists": True}


def answer(**changes):
    return answer_line(json.dumps(LINE | changes), 60)


def forged():
    document = answer()["document"].replace('"exists"', '"none"')
    digest = hashlib.sha256(document.encode()).hexdigest()
    return {"status": "none", "as_expected": False, "sha256": digest, "document": document}


def without(name):
    return {key: value for key, value in answer().items() if key != name}


WRONG = {
    "agents": lambda: answer(utilities={"B": {"x": 2, "y": 1}, "A": {"x": 1, "y": 2}}),
    "items": lambda: answer(utilities={"A": {"y": 2, "x": 1}, "B": {"y": 1, "x": 2}}),
    "utilities": lambda: answer(utilities={"A": {"x": 3, "y": 1}, "B": {"x": 1, "y": 2}}),
    "rounds": lambda: answer(k=4),
    "overall": lambda: answer(overall="ef"),
    "per_round": lambda: answer(per_round="ef1"),
    "status": lambda: answer() | {"status": "none", "as_expected": False},
    "SHA-256": lambda: answer() | {"sha256": "0" * 64},
    "as_expected": lambda: answer() | {"as_expected": False},
    "does not follow": lambda: without("as_expected"),
    "checker rejects": forged,
    "no certificate": lambda: without("document"),
    "malformed": lambda: answer() | {"warnings": 7},
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the batch with a worker that sends the given result."""
    (tmp_path / "q.jsonl").write_text(json.dumps(LINE))

    def with_worker(sent):
        monkeypatch.setattr(
            "fairrounds.workers.dispatch.locally",
            lambda _job, texts, *_: ((key, sent) for key in texts),
        )
        return fairrounds.batch(tmp_path / "q.jsonl", tmp_path / "out").results[0]

    return with_worker


@pytest.mark.parametrize("cause", WRONG)
def test_a_wrong_result_from_a_worker_is_a_fault(run, tmp_path, cause):
    result = run(WRONG[cause]())
    assert (result["status"], cause in result["reason"]) == ("fault", True)
    assert not list(tmp_path.glob("out/certificates/*"))
    assert run(answer())["status"] == "exists"


@pytest.mark.parametrize("cause", WRONG)
def test_a_wrong_saved_result_is_asked_again(run, tmp_path, cause):
    right, wrong = run(answer()), WRONG[cause]()
    (tmp_path / "out" / right["certificate"]).write_text(wrong.pop("document", ""))
    place = {name: right[name] for name in ("id", "line", "key", "certificate")}
    (tmp_path / "out/results.jsonl").write_text(json.dumps(place | wrong))
    assert run({"status": "unknown", "reason": "asked again"})["reason"] == "asked again"


def test_only_the_line_says_which_question_a_result_belongs_to(run, tmp_path):
    elsewhere = {"id": "other", "line": 9, "certificate": "other.json", "reason": "none"}
    right = run(answer() | elsewhere | {"key": "other"})
    assert (right["id"], right["line"], "other" in json.dumps(right)) == ("q", 1, False)
    (tmp_path / "out/results.jsonl").write_text(json.dumps(right | elsewhere))
    assert run(None) == right
