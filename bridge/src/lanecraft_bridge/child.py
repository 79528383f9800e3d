"""The supervisor's handle on a worker process."""

import signal
import subprocess
import sys
from multiprocessing import Pipe
from typing import NamedTuple

from .options import Options
from .protocol import Message


class Answer(NamedTuple):
    """What a worker sends up."""

    seq: int | None
    """The request it answers, if any."""
    reply: bytes
    last: bool = False
    """The worker exits after this one."""
    clean: bool | None = None
    """Whether it left the server asynchronous and free of our actors; None if it changed nothing."""


class Child:
    def __init__(self, options: Options) -> None:
        self._pipe, theirs = Pipe()
        # In a session of its own it outlives a kill of our process group, and cleans up when the pipe closes.
        self._process = subprocess.Popen(
            [sys.executable, "-m", "lanecraft_bridge.worker", str(theirs.fileno())],
            pass_fds=[theirs.fileno()],
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )
        theirs.close()
        self.fd = self._pipe.fileno()
        self._pipe.send(options)

    def send(self, request: Message) -> None:
        try:
            self._pipe.send(request)
        except OSError:
            # It has died, and `receive` will say so.
            return

    def receive(self) -> Answer | None:
        """None once the process has died."""
        try:
            answer: Answer = self._pipe.recv()
        except (EOFError, OSError):
            return None
        return answer

    def kill(self) -> str:
        """Ends the process if it still runs, and says how it ended."""
        self._process.kill()
        code = self._process.wait()
        self._pipe.close()
        return signal.Signals(-code).name if code < 0 else f"exit code {code}"
