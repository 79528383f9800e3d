"""The two listeners, for calls and for streams, on one thread."""

import contextlib
import selectors
import socket
import struct
from collections.abc import Callable
from functools import partial
from typing import Any

import msgpack

HOST = "127.0.0.1"


class Network:
    def __init__(self, port: int) -> None:
        self._selector = selectors.DefaultSelector()
        self._subscribers: dict[socket.socket, int] = {}
        self._calls, self._streams = _listen(port)
        self.port: int = self._calls.getsockname()[1]

    def serve(self, call: Callable[[str, list[Any]], tuple[str | None, Any]]) -> None:
        """`call` gives a method's failure and result."""

        def on_calls(connection: socket.socket, unpacker: msgpack.Unpacker, data: bytes) -> None:
            unpacker.feed(data)
            for _, number, method, (_, *arguments) in unpacker:
                _send(connection, msgpack.packb([1, number, *call(method, arguments)]))

        def on_subscription(connection: socket.socket, received: bytearray, data: bytes) -> None:
            received += data
            if len(received) == 4:
                self._subscribers[connection] = int.from_bytes(received, "little")

        unpacker = partial(msgpack.Unpacker, max_buffer_size=2**29)
        self._selector.register(self._calls, selectors.EVENT_READ, partial(self._accept, on_calls, unpacker))
        self._selector.register(self._streams, selectors.EVENT_READ, partial(self._accept, on_subscription, bytearray))

    def poll(self, seconds: float) -> None:
        for key, _ in self._selector.select(seconds):
            key.data(key.fileobj)

    def token(self, stream: int) -> bytes:
        return struct.pack("<IHBB16x", stream, self.port + 1, 1, 0)

    def publish(self, stream: int, message: bytes) -> None:
        """Only to those who have subscribed by now: like CARLA, it keeps nothing for latecomers."""
        for connection, wanted in self._subscribers.items():
            if wanted == stream:
                _send(connection, struct.pack("<I", len(message)) + message)

    def _accept(self, on_data: Callable[..., None], new_state: Callable[[], Any], listener: socket.socket) -> None:
        connection, _ = listener.accept()
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._selector.register(connection, selectors.EVENT_READ, partial(self._read, on_data, new_state()))

    def _read(self, on_data: Callable[..., None], state: Any, connection: socket.socket) -> None:
        try:
            data = connection.recv(2**16)
        except OSError:
            data = b""
        if data:
            on_data(connection, state, data)
            return
        self._selector.unregister(connection)
        self._subscribers.pop(connection, None)
        connection.close()


def _send(connection: socket.socket, data: bytes) -> None:
    # A client that has gone is dropped at the next read.
    with contextlib.suppress(OSError):
        connection.sendall(data)


def _listen(port: int) -> tuple[socket.socket, socket.socket]:
    """Streams take the next port up. Port 0 is any free pair."""
    while True:
        calls = socket.create_server((HOST, port))
        try:
            return calls, socket.create_server((HOST, calls.getsockname()[1] + 1))
        except OSError:
            calls.close()
            if port != 0:
                raise
