"""Running coqc: on a file alone, or against the library that `make coq` has built."""

import os
import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from fairrounds.exports import coq
from fairrounds.proofs_check.reading import Invalid, Unreadable

BUILT = Path(__file__).parents[2] / "out" / "coq"
LIBRARY = Path(os.environ.get("FAIRROUNDS_COQ_LIBRARY", BUILT)).resolve()
CLOSED = "Closed under the global context"
UNTRANSLATABLE = "untranslatable"


def coqc(source, *options):
    with TemporaryDirectory() as folder:
        Path(folder, "claim.v").write_text(source, "utf-8")
        command = ["coqc", "-q", *map(str, options), "claim.v"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=1800)


def with_library(source):
    """What Coq prints. It must neither fail nor warn."""
    done = coqc(source, "-Q", LIBRARY, "Fairrounds")
    assert (done.returncode, done.stderr) == (0, ""), done.stderr[-3000:]
    return done.stdout


def _together(translations, ending):
    """One file for many certificates, as starting Coq takes longer than most of them."""
    imports = sorted({name for translation in translations for name in translation.imports})
    cases = (
        f"Module Case{number}.\nModule Proofs.\n{coq.evidence(translation)}\nEnd Proofs.\n"
        f"{coq.WORDS}\n{ending(translation)}\nEnd Case{number}."
        for number, translation in enumerate(translations)
    )
    loading = f"From Coq Require List QArith.\nFrom Fairrounds Require {' '.join(imports)}."
    return with_library("\n".join([loading, *cases])) if translations else ""


def proved(documents):
    """How many of these become theorems without assumptions. Any failure ends the run."""
    translations = list(map(coq.translated, documents))
    printed = _together(translations, lambda t: f"{coq.theorem(t)}\nPrint Assumptions claim.")
    return printed.splitlines().count(CLOSED)


def verdicts(documents):
    """What the checker in Coq says of each, so that a rejection is never a slip of syntax."""
    show = 'match goal with |- ?c = true => let v := eval vm_compute in c in idtac "says" v end.'
    translations = list(map(_attempt, documents))
    printed = _together(
        list(filter(None, translations)),
        lambda t: f"Goal {t.statement}.\n{coq.REDUCTION}\n{show}\nAbort.",
    )
    said = re.findall(r"^says (true|false)$", printed, re.MULTILINE)
    assert len(said) == len(list(filter(None, translations)))
    answers = iter(said)
    return [next(answers) == "true" if t else UNTRANSLATABLE for t in translations]


def _attempt(document):
    try:
        return coq.translated(document)
    except (Invalid, Unreadable):
        return None
