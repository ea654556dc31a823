"""A process for work that may hang, print, or end the interpreter."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from ..kernel.errors import InputError, InternalError, Undecided


class Silent(Exception):
    """The worker said nothing in time."""


class Died(Exception):
    """The worker's process ended."""


class Worker:
    """Runs `serve(connection, *arguments)`. Forking, where there is any, lets it take closures."""

    def __init__(self, serve: Callable[..., None], *arguments: Any) -> None:
        forks = "fork" in multiprocessing.get_all_start_methods()
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_main, args=(theirs, serve, arguments))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # our other threads only draw
            self.process.start()
        theirs.close()

    def send(self, message: object) -> None:
        with suppress(OSError):  # `receive` reports the death
            self.connection.send(message)

    def receive(self, seconds: float) -> Any:
        if not wait([self.connection, self.process.sentinel], min(seconds, 1e6)):
            raise Silent
        try:
            if not self.connection.poll():
                raise EOFError
            message = self.connection.recv()
        except (EOFError, OSError):
            self.process.join(1)
            raise Died(f"code {self.process.exitcode}") from None
        if isinstance(message, Exception):
            raise message
        return message

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def _main(connection: Connection, serve: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops us
    threading.Thread(target=_follow_parent, daemon=True).start()
    # Standard output belongs to the parent's answer, and a print on every call would bury it.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.stdout = sys.stderr = os.fdopen(1, "w", errors="replace", closefd=False)
    try:
        serve(connection, *arguments)
    except (InputError, Undecided) as error:
        connection.send(error)
    except (EOFError, BrokenPipeError):
        pass
    except Exception as error:
        connection.send(InternalError(f"{type(error).__name__}: {error}"))


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
