"""Owns the ZeroMQ socket: one session at a time, each request carried out once, by a worker that may die."""

import logging
import time
from dataclasses import dataclass, replace
from importlib.metadata import version

import zmq

from .child import Answer, Child
from .options import Options
from .protocol import MAX_MESSAGE_BYTES, BridgeError, decode_request, encode, encode_error

PENDING_SECONDS = 0.25
"""Between two notices that a request is still being worked on."""
GONE_SECONDS = 3.0
"""For a client whose connection has closed to come back."""
SWEEP_PAUSE_SECONDS = 2.0
"""Before a clean-up that failed is tried again."""
LOAD_ATTEMPTS = 3
LOADING = ("open", "map")
REMEMBERED_CLIENTS = 16
START_SECONDS = 5.0
"""For a worker to start and import the wheel."""
SEND_MORE, SEND_LAST = int(zmq.DONTWAIT | zmq.SNDMORE), int(zmq.DONTWAIT)
"""Plain integers: `send_multipart` and its flags cost as much again as the sending."""

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Client:
    route: list[bytes]
    contact: float = 0
    """When it last sent a request, or was last seen to be connected."""
    seq: int = 0
    reply: bytes | None = None
    """To request `seq`, kept for a resend."""
    farewell: bytes | None = None
    """Why its session ended while it was not asking."""


@dataclass
class Job:
    kind: str
    request: bytes
    deadline: float
    attempts: int


class Supervisor:
    def __init__(self, options: Options) -> None:
        self._context = zmq.Context()
        self._socket = self._context.socket(zmq.ROUTER)
        # Up to twice the limit a message gets an answer that says so. Beyond, ZeroMQ drops the connection unread.
        self._socket.maxmsgsize = 2 * MAX_MESSAGE_BYTES
        # A send to a client that has gone then fails, which is how we learn of it.
        self._socket.router_mandatory = True
        self._socket.bind(options.bind)
        self._options = replace(options, bind=self.endpoint)
        self._poller = zmq.Poller()
        self._poller.register(self._socket, zmq.POLLIN)
        self._clients: dict[str, Client] = {}
        self._child: Child | None = None
        self._owner: Client | None = None
        """Whom the child works for; nobody when it only sweeps."""
        self._job: Job | None = None
        self._next_notice = 0.0
        self._sweep_at: float | None = 0
        """When to try cleaning the server; None while it is known to be clean. A killed bridge may have preceded us."""
        self._stop_reason: str | None = None

    @property
    def endpoint(self) -> str:
        return self._socket.getsockopt_string(zmq.LAST_ENDPOINT)

    def stop(self, reason: str) -> None:
        """Safe in a signal handler."""
        self._stop_reason = reason

    def run(self) -> None:
        while self._stop_reason is None:
            self._turn()
        self._shut_down(BridgeError("session", f"the bridge was stopped by {self._stop_reason}"))

    def _turn(self) -> None:
        for ready, _ in self._poller.poll(100):
            if ready is self._socket:
                *route, data = self._socket.recv_multipart()
                self._on_request(route, data)
            elif self._child is not None:
                self._on_answers(self._child.receive())
            # Either may have replaced the child, and with it the meaning of its descriptor.
            break
        self._on_clock(time.monotonic())

    def _on_request(self, route: list[bytes], data: bytes) -> None:
        try:
            request = decode_request(data)
        except BridgeError as error:
            log.warning("refused a request: %s", error)
            self._send(route, encode_error(error.seq, error))
            return
        seq = request["seq"]
        if request["type"] == "ping":
            result = {"bridge": version("lanecraft-bridge"), "server": self._options.server, "busy": bool(self._owner)}
            self._send(route, encode(seq=seq, result=result))
            return

        client = self._client(request["client"], route)
        if seq <= client.seq:
            if seq == client.seq and client.reply is not None:
                self._send(route, client.reply)
            return
        if self._owner is not None and self._owner is not client and not self._notify(self._owner):
            # The session is about to end, and this client's next resend may find the bridge free.
            self._send(route, encode(seq=seq, pending=True))
            return
        client.seq, client.reply = seq, None
        if client is self._owner:
            self._assign(request["type"], data)
        elif request["type"] == "close":
            self._reply(client, encode(seq=seq, result={}))
        elif request["type"] not in (*LOADING, "status"):
            unknown = BridgeError("session", "the bridge has no session for this client: it may have been restarted")
            self._reply(client, client.farewell or encode_error(seq, unknown))
        elif self._owner is not None:
            self._reply(client, encode_error(seq, BridgeError("busy", "the bridge is in use by another client")))
        elif self._stop_reason is None:
            client.farewell = None
            self._start(client, request["type"], data)

    def _client(self, name: str, route: list[bytes]) -> Client:
        client = self._clients.get(name)
        if client is None:
            if len(self._clients) >= REMEMBERED_CLIENTS:
                del self._clients[next(key for key, other in self._clients.items() if other is not self._owner)]
            client = self._clients[name] = Client(route)
        # A new connection has a new route.
        client.route, client.contact = route, time.monotonic()
        return client

    def _start(self, owner: Client | None, kind: str, request: bytes | None = None, attempts: int = 1) -> None:
        self._dismiss()
        self._child, self._owner = Child(self._options), owner
        self._poller.register(self._child.fd, zmq.POLLIN)
        self._assign(kind, request, attempts)

    def _assign(self, kind: str, request: bytes | None = None, attempts: int = 1) -> None:
        """Without a client's request, the order is our own."""
        assert self._child is not None
        request = request or encode(seq=None, type=kind)
        self._child.send(request)
        now = time.monotonic()
        # A `close` may queue behind a request that its client has stopped waiting for.
        begin = self._job.deadline if self._job else now
        self._job = Job(kind, request, begin + self._allowance(kind), attempts)
        self._next_notice = now + PENDING_SECONDS

    def _allowance(self, kind: str) -> float:
        """s after which a worker hangs. It is longer than the wheel's own timeouts, which name a better cause."""
        calls = 2 * self._options.carla_timeout
        if kind in (*LOADING, "blueprints"):
            return START_SECONDS + calls + 2 * self._options.load_timeout
        return calls + (START_SECONDS if kind in ("status", "sweep") else 0)

    def _on_answers(self, answers: list[Answer] | None) -> None:
        if answers is None:
            self._on_crash()
        for answer in answers or ():
            if answer.last:
                self._finish(answer)
            elif self._owner is not None and answer.seq == self._owner.seq:
                self._job = None
                self._reply(self._owner, answer.reply)

    def _on_crash(self) -> None:
        owner, job = self._owner, self._job
        how = self._dismiss()
        if job and job.kind in LOADING and job.attempts < LOAD_ATTEMPTS:
            log.warning("the CARLA client crashed while loading a map (%s); trying again", how)
            self._start(owner, job.kind, job.request, job.attempts + 1)
        else:
            self._owner = owner
            self._fail(f"the bridge's CARLA client crashed ({how}), as it does when the server is restarted")

    def _fail(self, message: str) -> None:
        log.error("%s", message)
        self._finish(Answer(None, encode_error(None, BridgeError("simulator", message)), last=True, clean=False))

    def _finish(self, answer: Answer) -> None:
        owner = self._owner
        self._dismiss()
        if answer.clean:
            self._sweep_at = None
        elif answer.clean is False and owner is not None:
            self._sweep_at = 0
        elif self._sweep_at is not None:
            self._sweep_at = time.monotonic() + SWEEP_PAUSE_SECONDS
        if owner is None:
            return
        if owner.reply is not None:
            owner.farewell = answer.reply
        elif answer.seq in (None, owner.seq):
            self._reply(owner, answer.reply)
        else:
            self._reply(owner, encode_error(owner.seq, BridgeError("session", "the session has already ended")))

    def _dismiss(self) -> str:
        child, self._child, self._owner, self._job = self._child, None, None, None
        if child is None:
            return "not running"
        self._poller.unregister(child.fd)
        return child.kill()

    def _on_clock(self, now: float) -> None:
        job = self._job
        if job and now > job.deadline:
            self._fail(f"the bridge's CARLA client hung in a {job.kind} request, and was replaced")
        elif self._owner and now > self._next_notice:
            self._next_notice = now + PENDING_SECONDS
            if self._notify(self._owner):
                self._owner.contact = now
            elif now - self._owner.contact > GONE_SECONDS and not job:
                self._assign("abandon")
        elif self._child is None and self._sweep_at is not None and now > self._sweep_at and not self._stop_reason:
            self._start(None, "sweep")

    def _shut_down(self, reason: BridgeError) -> None:
        log.info("%s", reason)
        # No more requests are read. Whoever is in a session hears why, whether or not it is waiting.
        self._poller.unregister(self._socket)
        if self._owner is not None and self._child is not None:
            self._send(self._owner.route, encode_error(None, reason))
            self._owner = None
            self._assign("close")
        deadline = time.monotonic() + self._options.carla_timeout
        while self._child is not None and time.monotonic() < deadline:
            self._turn()
        self._dismiss()
        self._socket.close(linger=500)
        self._context.term()

    def _reply(self, client: Client, reply: bytes) -> None:
        client.reply = reply
        self._send(client.route, reply)

    def _notify(self, client: Client) -> bool:
        """Tells a client that the bridge is alive. False if its connection has closed."""
        return self._send(client.route, encode(seq=client.seq, pending=True))

    def _send(self, route: list[bytes], data: bytes) -> bool:
        try:
            for hop in route:
                self._socket.send(hop, SEND_MORE)
            self._socket.send(data, SEND_LAST)
        except zmq.ZMQError as error:
            return error.errno != zmq.EHOSTUNREACH
        return True
