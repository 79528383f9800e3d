"""A PAIR peer in ZeroMQ's wire protocol (ZMTP 3.0, rfc.zeromq.org/spec/23), with the NULL mechanism.

The library hands each message to a thread of its own, and on a short step those hand-overs cost a third of the time.
"""

import socket

_LONG, _COMMAND = 2, 4
"""Bits of a frame's first byte."""
_GREETING = (b"\xff" + bytes(8) + b"\x7f\x03\x00NULL").ljust(64, b"\0")
_READY = b"\x05READY\x0bSocket-Type\0\0\0\x04PAIR"
_CHUNK_BYTES = 2**16


def _frame(body: bytes, flags: int = 0) -> bytes:
    if len(body) < 256:
        return bytes((flags, len(body))) + body
    return bytes((flags | _LONG,)) + len(body).to_bytes(8, "big") + body


class PairPeer:
    """It never blocks. After an OSError from any method, the connection is of no further use."""

    def __init__(self, connection: socket.socket, max_bytes: int) -> None:
        connection.setblocking(False)
        connection.sendall(_GREETING + _frame(_READY, _COMMAND))
        self._connection = connection
        self._max_bytes = max_bytes
        self._unread = b""
        self._next_frame = len(_GREETING)

    def send(self, message: bytes) -> None:
        """Only once a message has come, which shows that the peer has finished its handshake."""
        self._connection.sendall(_frame(message))

    def receive(self) -> list[bytes]:
        """The messages that are whole by now. Call it when the connection is readable."""
        if not (chunk := self._connection.recv(_CHUNK_BYTES)):
            raise ConnectionError("the peer has gone")
        data, at, messages = self._unread + chunk, self._next_frame, []
        while at < len(data) and (start := at + (9 if data[at] & _LONG else 2)) <= len(data):
            end = start + int.from_bytes(data[at + 1 : start], "big")
            if end - start > self._max_bytes:
                raise ConnectionError("the peer's message is too long")
            if end > len(data):
                break
            if not data[at] & _COMMAND:
                messages.append(data[start:end])
            at = end
        self._unread, self._next_frame = data[at:], max(0, at - len(data))
        return messages
