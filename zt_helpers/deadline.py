"""A last line of defence: the cost of exact algebra cannot always be told from a problem's size."""

import _thread
import ctypes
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
    thread, guard, running = _thread.get_ident(), _thread.allocate_lock(), _thread.allocate_lock()

    def watch() -> None:
        running.acquire(timeout=MAX_SECONDS)
        with guard:
            if not is_over:
                interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc
                interrupt(ctypes.c_ulong(thread), ctypes.py_object(_Overdue))

    is_over = False
    running.acquire()
    try:
        try:
            # threading.Thread would wait for the start, which takes as long as a small solve.
            _thread.start_new_thread(watch, ())
            yield
        finally:
            with guard:
                is_over = True
            running.release()
    except _Overdue:
        raise ZTransformError(
            f"The algebra for this X(z) passed the limit of {MAX_SECONDS:g} seconds. Give symbols "
            "and constants plain numerical values, or ask zt.long_division for the first terms."
        ) from None
