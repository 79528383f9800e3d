"""The process that holds the CARLA wheel, for one session or one errand.

The wheel can abort its process, and a client that has lost its server cannot be reused. So every failure ends the
worker, and the supervisor starts another when it needs one.
"""

import json
import logging
import math
import os
import select
import signal
import socket
import sys

import carla
import msgpack

from . import server
from .child import CHUNK_BYTES, Answer, new_unpacker
from .logs import configure_logging
from .options import Options
from .protocol import BridgeError, Message, encode, encode_error
from .session import Session
from .shortcut import Shortcut

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, pipe: socket.socket, options: Options) -> None:
        self._pipe = pipe
        self._unpacker = new_unpacker()
        self._poller = select.poll()
        self._poller.register(pipe, select.POLLIN)
        self._shortcut: Shortcut | None = None
        self._options = options
        self._client: carla.Client | None = None
        self._session: Session | None = None
        self._clean: bool | None = None

    def serve(self) -> Answer:
        """Answers requests until the session is over, and returns the last answer."""
        answered, reply = 0, b""
        while True:
            seq = None
            try:
                request, shortcut = self._next_request()
                seq = request["seq"]
                # A step may come both ways.
                if seq is None or seq > answered:
                    answered, reply = seq, encode(seq=seq, result=self._handle(request))
                if self._session is None:
                    return Answer(seq, reply, last=True, clean=self._clean)
                if shortcut is None:
                    self._pipe.sendall(msgpack.packb((answered, reply)))
                else:
                    shortcut.send(reply)
            except Exception as error:
                failure = self._explain(error)
                if failure.code == "mismatch":
                    # We cannot have used this server, nor clean it.
                    self._clean = True
                if failure.code != "unreachable":
                    self._try_to_end()
                if failure.code != "unreachable" or self._client is not None:
                    log.error("%s", failure)
                return Answer(seq, encode_error(seq, failure), last=True, clean=self._clean)

    def _next_request(self) -> tuple[Message, Shortcut | None]:
        """With the shortcut, if it came that way."""
        # This timer runs here so that it also covers a supervisor that hangs.
        timeout = self._options.client_timeout
        while True:
            if (request := next(self._unpacker, None)) is not None:
                return request, None
            if self._shortcut is not None and (request := self._shortcut.next_step()) is not None:
                return request, self._shortcut
            ready = self._poller.poll(math.ceil(1000 * timeout) if self._session else None)
            if not ready:
                silence = f"{timeout:g} s (--client-timeout)"
                raise BridgeError("session", f"the bridge ended the session, as no request came for {silence}")
            if self._shortcut is not None and (fd := ready[0][0]) != self._pipe.fileno():
                self._shortcut.attend(fd)
            elif data := self._pipe.recv(CHUNK_BYTES):
                self._unpacker.feed(data)
            else:
                raise EOFError

    def _handle(self, request: Message) -> Message:
        match request["type"], self._session:
            case "step", Session() as session:
                return session.step(request)
            case "blueprints", Session() as session:
                return session.blueprints(request)
            case "ego", Session() as session:
                return session.ego(request)
            case "close", _:
                self._end()
                return {}
            case "abandon", _:
                raise BridgeError("session", "the bridge ended the session, as its client's connection had closed")
            case "open", None:
                return self._open(request)
            case "status", None:
                client = self._connect()
                return {"version": client.get_server_version(), "maps": server.towns(client)}
            case "map", None:
                town = server.load_map(self._sweep(), request["name"], None, self._options)
                return {"opendrive": town.to_opendrive()}
            case "sweep", None:
                self._sweep()
                return {}
        raise BridgeError("malformed", f"{request['type']} is not allowed within a session")

    def _connect(self) -> carla.Client:
        self._client = server.connect(self._options)
        return self._client

    def _sweep(self) -> carla.Client:
        client = self._connect()
        if server.is_driven(client.get_world()):
            self._clean = True
            raise BridgeError("simulator", f"another client is ticking the CARLA server at {self._options.server}")
        server.sweep(client, self._options)
        self._clean = True
        return client

    def _open(self, request: Message) -> Message:
        client = self._sweep()
        loaded = server.load_map(client, request["map"], request["opendrive"], self._options)
        self._session = Session(client, request["step"], self._options)
        self._clean = False
        self._session.begin()
        self._shortcut = Shortcut(request["client"], self._poller)
        return {"map": server.town_name(loaded.name), "endpoint": self._options.bind, "shortcut": self._shortcut.name}

    def _end(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            session.end()
            self._clean = True

    def _try_to_end(self) -> None:
        try:
            self._end()
        except RuntimeError as error:
            log.warning("could not clean up yet: %s", error)

    def _explain(self, error: Exception) -> BridgeError:
        options = self._options
        if isinstance(error, BridgeError):
            return error
        if isinstance(error, EOFError | ConnectionError):
            return BridgeError("session", "the bridge was stopped")
        if isinstance(error, RuntimeError) and server.is_timeout(error):
            return BridgeError(
                "unreachable",
                f"the CARLA server at {options.server} stopped answering for {options.carla_timeout:g} s: "
                "it has died, hangs or was restarted",
            )
        if not isinstance(error, RuntimeError):
            log.error("unexpected failure", exc_info=error)
        return BridgeError("simulator", f"CARLA failed: {error}")


def main() -> None:
    configure_logging()
    pipe = socket.socket(fileno=int(sys.argv[1]))
    # A signal reads as the end of the pipe, so it never lands between a spawn and our note of it.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: pipe.shutdown(socket.SHUT_RD))
    try:
        worker = Worker(pipe, Options(**json.loads(sys.argv[2])))
        pipe.sendall(msgpack.packb(worker.serve()))
    finally:
        # An orderly exit aborts if one of the wheel's threads is in a callback.
        os._exit(0)


if __name__ == "__main__":
    main()
