import random
import socket

import pytest
import zmq

from lanecraft_bridge.zmtp import PairPeer

MESSAGES = [random.Random(length).randbytes(length) for length in (0, 1, 255, 256, 5000, 3)]


@pytest.fixture(scope="module")
def stream():
    """All that ZeroMQ's library writes to send MESSAGES. It also reads them back from us."""
    with socket.create_server(("127.0.0.1", 0)) as listener, zmq.Context() as context:
        theirs = context.socket(zmq.PAIR)
        theirs.rcvtimeo, theirs.linger = 5000, 0
        theirs.connect(f"tcp://127.0.0.1:{listener.getsockname()[1]}")
        with theirs, listener.accept()[0] as connection:
            ours = PairPeer(connection, 5000)
            for message in MESSAGES:
                theirs.send(message)
            connection.settimeout(5)
            written = b""
            while not written.endswith(MESSAGES[-1]):
                chunk = connection.recv(10_000)
                assert chunk
                written += chunk
            for message in MESSAGES:
                ours.send(message)
                assert theirs.recv() == message
            return written


def read_in_pieces(stream, sizes, max_bytes):
    near, far = socket.socketpair()
    with near, far:
        peer, messages = PairPeer(near, max_bytes), []
        while stream:
            size = sizes()
            far.sendall(stream[:size])
            stream = stream[size:]
            messages += peer.receive()
        return messages


@pytest.mark.parametrize("longest", [1, 7, 100, 10_000])
def test_the_librarys_messages_are_read_however_they_are_cut(stream, longest):
    rng = random.Random(longest)
    assert read_in_pieces(stream, lambda: rng.randint(1, longest), 5000) == MESSAGES


def test_a_message_over_the_limit_ends_the_connection(stream):
    with pytest.raises(ConnectionError, match="too long"):
        read_in_pieces(stream, lambda: 100, 4999)
