import _thread
import signal
import threading

import pytest


@pytest.fixture
def ctrl_c():
    """Presses it a moment after it is called. A shell's background job would ignore the key."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, _thread.interrupt_main)
    yield timer.start
    timer.cancel()
    signal.signal(signal.SIGINT, before)
