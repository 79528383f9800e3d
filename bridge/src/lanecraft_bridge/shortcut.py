"""A way for a client on this machine to send steps straight to the worker, which saves two hand-overs on each.

It promises nothing. Whatever it drops or leaves unanswered, the client sends again through the supervisor.
"""

import secrets

import zmq

from .protocol import BridgeError, Message, decode_request

MAX_STEP_BYTES = 2**20


class Shortcut:
    def __init__(self, client: str) -> None:
        self._client = client
        self.name = secrets.token_hex(12)
        self.socket = zmq.Context(1).socket(zmq.PAIR)
        self.socket.maxmsgsize = MAX_STEP_BYTES
        # In Linux's abstract namespace, it leaves no file behind when the worker is killed.
        self.socket.bind(f"ipc://@lanecraft-{self.name}")

    def receive(self) -> Message | None:
        """None for anything but a valid step of the session's client."""
        try:
            request = decode_request(self.socket.recv())
        except BridgeError:
            return None
        return request if request["type"] == "step" and request["client"] == self._client else None

    def send(self, reply: bytes) -> None:
        try:
            self.socket.send(reply, zmq.DONTWAIT)
        except zmq.Again:
            return
