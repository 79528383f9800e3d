import re
import socket
import subprocess
import sys
from pathlib import Path

import msgpack
import pytest
import zmq

from lanecraft_bridge.health import answers
from lanecraft_bridge.protocol import encode

BRIDGE = str(Path(sys.executable).with_name("lanecraft-bridge"))


@pytest.fixture
def command():
    """The bridge, pointed at a server that never answers."""
    with socket.create_server(("127.0.0.1", 0)) as mute:
        yield [BRIDGE, "--carla-port", str(mute.getsockname()[1]), "--carla-timeout", "1"]


@pytest.fixture
def endpoint(command):
    with subprocess.Popen([*command, "--bind", "tcp://127.0.0.1:*"], stderr=subprocess.PIPE, text=True) as bridge:
        yield re.search(r"listening on (\S+),", bridge.stderr.readline())[1]
        bridge.terminate()


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["--bind", "5555"], "An endpoint looks like tcp://127.0.0.1:5555"),
        (["--carla-port", "70000"], "must be from 1 to 65535"),
        (["--client-timeout", "nan"], "must be above 0"),
    ],
)
def test_a_bad_flag_is_exit_code_2(command, flags, complaint):
    done = subprocess.run([*command, *flags], capture_output=True, text=True, timeout=30)
    assert done.returncode == 2
    assert complaint in done.stderr


def test_an_endpoint_in_use_is_exit_code_3(command, endpoint):
    done = subprocess.run([*command, "--bind", endpoint], capture_output=True, text=True, timeout=30)
    assert done.returncode == 3
    assert f"cannot listen on {endpoint}: Address already in use" in done.stderr


@pytest.mark.parametrize("kind", [zmq.REQ, zmq.DEALER])
def test_it_answers_bad_requests_and_stays_healthy(endpoint, kind):
    with zmq.Context() as context, context.socket(kind) as client:
        client.linger, client.rcvtimeo = 0, 20_000
        client.connect(endpoint)
        codes = []
        for request in (b"hello", msgpack.packb({"v": 0}), encode(seq=1, client="a", type="blueprints", family="prop")):
            client.send(request)
            codes.append(msgpack.unpackb(client.recv())["error"]["code"])
    assert codes == ["malformed", "version", "session"]
    assert answers(endpoint)
