"""A last line of defence: the cost of exact algebra cannot always be told from a problem's size."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import ZTransformError

MAX_SECONDS = 20.0


class _Overdue(BaseException):
    """Not an Exception, so that no handler on the way swallows it."""


@contextmanager
def deadline() -> Iterator[None]:
    """Interrupt the block, as Ctrl-C would, once it has run for MAX_SECONDS.

    Signals would do only on Unix and in the main thread, and widgets run in other threads.
    """
    thread, guard, is_running = ctypes.c_ulong(threading.get_ident()), threading.Lock(), True

    def interrupt() -> None:
        with guard:
            if is_running:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Overdue))

    timer = threading.Timer(MAX_SECONDS, interrupt)
    timer.daemon = True
    try:
        try:
            timer.start()
            yield
        finally:
            with guard:
                is_running = False
            timer.cancel()
    except _Overdue:
        raise ZTransformError(
            f"The algebra for this X(z) passed the limit of {MAX_SECONDS:g} seconds. Give symbols "
            "and constants plain numerical values, or ask zt.long_division for the first terms."
        ) from None
