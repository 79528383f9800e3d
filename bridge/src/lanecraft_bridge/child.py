"""The supervisor's handle on a worker process. Between them runs a socket, with one MessagePack value after another."""

import contextlib
import dataclasses
import json
import signal
import socket
import subprocess
import sys
from typing import NamedTuple

import msgpack

from .options import Options

CHUNK_BYTES = 2**16


class Answer(NamedTuple):
    """What a worker sends up."""

    seq: int | None
    """The request it answers, if any."""
    reply: bytes
    last: bool = False
    """The worker exits after this one."""
    clean: bool | None = None
    """Whether it left the server asynchronous and free of our actors; None if it changed nothing."""


def new_unpacker() -> msgpack.Unpacker:
    return msgpack.Unpacker(max_buffer_size=2**30)


class Child:
    def __init__(self, options: Options) -> None:
        self._socket, theirs = socket.socketpair()
        self._unpacker = new_unpacker()
        arguments = [str(theirs.fileno()), json.dumps(dataclasses.asdict(options))]
        # In a session of its own it outlives a kill of our process group, and cleans up when the socket closes.
        self._process = subprocess.Popen(
            [sys.executable, "-m", "lanecraft_bridge.worker", *arguments],
            pass_fds=[theirs.fileno()],
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )
        theirs.close()
        self.fd = self._socket.fileno()

    def send(self, request: bytes) -> None:
        # If it has died, `receive` will say so.
        with contextlib.suppress(OSError):
            self._socket.sendall(request)

    def receive(self) -> list[Answer] | None:
        """Those that are whole by now. None once the process has died."""
        try:
            data = self._socket.recv(CHUNK_BYTES)
        except OSError:
            return None
        self._unpacker.feed(data)
        return [Answer(*fields) for fields in self._unpacker] if data else None

    def kill(self) -> str:
        """Ends the process if it still runs, and says how it ended."""
        self._process.kill()
        code = self._process.wait()
        self._socket.close()
        return signal.Signals(-code).name if code < 0 else f"exit code {code}"
