"""Keeping Ctrl-C alive during a solver call. Z3 and HiGHS both swallow it when left alone."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")


def interruptible(call: Callable[[], T], cancel: Callable[[], object]) -> T:
    """Run the call in a thread, so that this one is free to receive the signal."""
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(call())
        except Exception as error:
            result.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    try:
        thread.start()
        return result.result()
    except BaseException:
        while thread.is_alive():
            cancel()
            thread.join(0.05)
        raise
