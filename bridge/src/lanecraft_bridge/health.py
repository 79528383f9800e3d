"""`python -m lanecraft_bridge.health ENDPOINT` exits with 0 if a bridge answers there. For a container's check."""

import sys

import zmq

from .protocol import encode


def answers(endpoint: str) -> bool:
    with zmq.Context() as context, context.socket(zmq.DEALER) as socket:
        socket.linger = 0
        socket.connect(endpoint)
        socket.send(encode(seq=1, client="health", type="ping"))
        return bool(socket.poll(3000))


if __name__ == "__main__":
    sys.exit(0 if answers(sys.argv[1]) else 1)
