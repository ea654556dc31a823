"""Choosing where the tasks run."""

from collections.abc import Mapping
from contextlib import closing

from .cluster import on_cluster
from .processes import Results, locally


def running(
    job: str, texts: Mapping[str, str], seconds: float | None, jobs: int, scheduler: str | None
) -> "closing[Results]":
    """On the scheduler's cluster, or else in so many processes. Leaving it ends all tasks."""
    if scheduler is None:
        return closing(locally(job, texts, seconds, jobs))
    return closing(on_cluster(job, texts, seconds, scheduler))
