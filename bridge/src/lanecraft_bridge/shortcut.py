"""A way for a client on this machine to send steps straight to the worker, past the supervisor.

It promises nothing. Whatever it drops or leaves unanswered, the client sends again through the supervisor.
"""

import secrets
import select
import socket
from collections import deque

from .protocol import BridgeError, Message, decode_request
from .zmtp import PairPeer

MAX_STEP_BYTES = 2**20
ADDRESS_BYTES = 108
"""Node 20 pads an address with zeros to this length. Later versions and ZeroMQ's library do not."""


class Shortcut:
    """Takes one connection. It keeps its descriptors in `poller`, whose owner passes the ready ones to `attend`."""

    def __init__(self, client: str, poller: "select.poll") -> None:
        self.name = secrets.token_hex(12)
        self._client = client
        self._poller = poller
        self._sockets: dict[int, socket.socket] = {}
        self._peer: PairPeer | None = None
        self._inbox: deque[bytes] = deque()
        # In Linux's abstract namespace, it leaves no file behind when the worker is killed.
        address = f"\0lanecraft-{self.name}"
        for spelling in (address, address.ljust(ADDRESS_BYTES, "\0")):
            listener = socket.socket(socket.AF_UNIX)
            listener.bind(spelling)
            listener.listen()
            self._watch(listener)

    def attend(self, fd: int) -> None:
        try:
            if self._peer is not None:
                self._inbox += self._peer.receive()
                return
            connection, _ = self._sockets[fd].accept()
            self._close()
            self._watch(connection)
            self._peer = PairPeer(connection, MAX_STEP_BYTES)
        except OSError:
            self._close()

    def next_step(self) -> Message | None:
        """Passes over anything but a valid step of the session's client."""
        while self._inbox:
            try:
                request = decode_request(self._inbox.popleft())
            except BridgeError:
                continue
            if request["type"] == "step" and request["client"] == self._client:
                return request
        return None

    def send(self, reply: bytes) -> None:
        try:
            if self._peer is not None:
                self._peer.send(reply)
        except OSError:
            self._close()

    def _watch(self, watched: socket.socket) -> None:
        self._sockets[watched.fileno()] = watched
        self._poller.register(watched, select.POLLIN)

    def _close(self) -> None:
        for fd, watched in self._sockets.items():
            self._poller.unregister(fd)
            watched.close()
        self._sockets, self._peer = {}, None
