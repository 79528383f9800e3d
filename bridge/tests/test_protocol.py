import json
import math
import random
import struct
from pathlib import Path

import msgpack
import pytest

from lanecraft_bridge.protocol import MAX_LIST_LENGTH, BridgeError, decode_request, encode

# Node's tests read the same file.
SAMPLES = json.loads((Path(__file__).parent / "samples.json").read_text(encoding="utf-8"))
STEP = next(sample for sample in SAMPLES["requests"] if sample["message"].get("control"))
CONTROL = STEP["message"]["control"]


def table(rows):
    return b"".join(struct.pack(f"<I{len(row) - 1}d", *row) for row in rows)


def packed(message):
    """The samples show tables as arrays."""
    return {
        key: table(value) if key in ("place", "actors") else packed(value) if key == "result" else value
        for key, value in message.items()
    }


def refusal(data):
    with pytest.raises(BridgeError) as caught:
        decode_request(data)
    return caught.value


@pytest.mark.parametrize("sample", SAMPLES["requests"], ids=lambda sample: sample["message"]["type"])
def test_reads_the_sample_requests(sample):
    assert decode_request(bytes.fromhex(sample["hex"])) == packed(sample["message"])


@pytest.mark.parametrize("sample", SAMPLES["replies"])
def test_writes_the_sample_replies(sample):
    assert (
        encode(**{key: value for key, value in packed(sample["message"]).items() if key != "v"}).hex() == sample["hex"]
    )


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"type": "tick"}, "type must be one of ping, "),
        ({"type": ["step"]}, "type must be one of ping, "),
        ({"seq": 0}, "seq must be an integer from 1"),
        ({"client": None}, "client must be a string"),
        ({"remove": [True]}, "remove.0 must be an integer"),
        ({"remove": [1] * (MAX_LIST_LENGTH + 1)}, "within limits"),
        ({"place": [[1, 0, 0, 0, 0, 0]]}, "place must be binary"),
        ({"place": table([[1, 0, 0, 0, 0]])}, "rows of 44 bytes"),
        ({"place": table([[1, 0, 0, 0, 0, 0]] * (MAX_LIST_LENGTH + 1))}, "up to 4096 rows"),
        ({"place": table([[1, 0, 0, 0, 0, 0], [2, 0, math.nan, 0, 0, 0]])}, "place.1 must be a pose"),
        ({"place": table([[1, 0, 0, 1e300, 0, 0]])}, "place.0 must be a pose"),
        ({"spawn": [STEP["message"]["spawn"][0] | {"pose": [0, 0, "1", 0, 0]}]}, "spawn.0.pose.2 must be a number"),
        ({"velocity": [0, 0, math.inf]}, "velocity.2 must be a number"),
        ({"control": CONTROL | {"throttle": 1.5}}, "control.throttle must be a number from 0 to 1"),
        ({"control": CONTROL | {"reverse": 1}}, "control.reverse must be true or false"),
        ({"type": "open", "step": 0.2}, "step must be a number from 0.001 to 0.1"),
    ],
)
def test_says_what_is_wrong_with_a_request(change, complaint):
    error = refusal(msgpack.packb(packed(STEP["message"]) | change))
    assert error.code == "malformed"
    assert complaint in str(error)


@pytest.mark.parametrize("data", [b"", b"\xc1", b"\x91" * 5000, b"\x81\x01\x01", bytes.fromhex(STEP["hex"]) + b"\0"])
def test_refuses_what_is_not_one_map(data):
    assert refusal(data).code == "malformed"


def test_refuses_another_version_before_it_looks_at_the_rest():
    error = refusal(msgpack.packb({"v": 2, "seq": 5, "verb": "leap"}))
    assert (error.code, error.seq, str(error)) == ("version", 5, "the bridge speaks protocol 1, and the client 2")


def test_ignores_keys_that_a_later_client_may_add():
    assert decode_request(msgpack.packb(packed(STEP["message"]) | {"weather": "rain"}))["control"] == CONTROL


def test_a_damaged_request_is_read_or_refused_and_nothing_else():
    rng, outcomes = random.Random(1), set()
    for _ in range(5000):
        data = bytearray.fromhex(STEP["hex"])
        data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            outcomes.add(decode_request(bytes(data))["type"])
        except BridgeError as error:
            outcomes.add(error.code)
    assert outcomes == {"step", "malformed", "version"}
