"""Answering many lines at once, here or on a Dask cluster. Results come as they finish."""

from collections.abc import Generator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from ..certificate import Json
from ..kernel.errors import InputError, Undecided, brief
from .processes import Processes, answer_on_worker, lost

Results = Generator[tuple[str, Json], None, None]

_IN_FLIGHT = 2_000
_PATIENCE = 30  # seconds without any worker


def locally(texts: Mapping[str, str], seconds: float | None, jobs: int) -> Results:
    processes, pool = Processes(), ThreadPoolExecutor(jobs)
    try:
        running = {pool.submit(processes.answer, text, seconds): key for key, text in texts.items()}
        for future in as_completed(running):
            yield running.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        processes.close()


def on_cluster(texts: Mapping[str, str], seconds: float | None, address: str) -> Results:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask; install it with pip install ".[dask]"') from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {brief(address)} ({error}); start one") from None
    with client:
        waiting = iter(texts.items())
        running: dict[Any, str] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        for _ in texts:
            for key, text in islice(waiting, _IN_FLIGHT - len(running)):
                future = client.submit(answer_on_worker, text, seconds, pure=False)
                running[future] = key
                future.add_done_callback(finished.put)
            future = _next_finished(client, finished)
            try:
                result = future.result()
            except Exception as error:  # Dask has tried other workers already
                result = lost(f"its worker failed: {type(error).__name__}: {error}")
            yield running.pop(future), result


def _next_finished(client: Any, finished: SimpleQueue[Any]) -> Any:
    future = None
    while future is None:
        with suppress(Empty):
            future = finished.get(timeout=_PATIENCE)
        if client.status != "running" or (future and future.cancelled()):
            raise Undecided("the scheduler was lost; run again to resume")
        if future is None and not client.nthreads():
            raise Undecided("the cluster has no workers; add some and run again")
    return future
