"""The messages of docs/protocol.md: their limits, their validation and their encoding."""

from collections.abc import Callable, Iterable
from itertools import repeat
from math import hypot
from struct import Struct
from typing import Any, Literal

import msgpack

VERSION = 1
MAX_MESSAGE_BYTES = 256 * 2**20
MAX_LIST_LENGTH = 4096
PLACE_ROW = Struct("<I5d")
"""An id and a pose."""
ACTOR_ROW = Struct("<I6d")
"""An id, a pose and a speed."""

Message = dict[str, Any]
ErrorCode = Literal["malformed", "version", "busy", "session", "unreachable", "mismatch", "map", "simulator"]


class BridgeError(Exception):
    """Goes to the client as an error reply."""

    def __init__(self, code: ErrorCode, message: str, seq: int | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.seq = seq


class _Invalid(Exception):
    """Collects the path to the bad value on its way up, so that a valid message builds no strings."""

    def __init__(self, complaint: str, *path: str | int) -> None:
        self.complaint = complaint
        self.path = list(path)


_Check = Callable[[Any], None]


def _number(low: float, high: float, whole: bool = False) -> _Check:
    # JavaScript sends 1.0 as the integer 1. NaN fails the comparison.
    types = (int,) if whole else (int, float)

    def check(value: Any) -> None:
        if type(value) not in types or not low <= value <= high:
            raise _Invalid(f"must be {'an integer' if whole else 'a number'} from {low:g} to {high:g}")

    return check


def _text(longest: int) -> _Check:
    def check(value: Any) -> None:
        if type(value) is not str or not 0 < len(value) <= longest:
            raise _Invalid(f"must be a string of 1 to {longest} characters")

    return check


def _one_of(*choices: str) -> _Check:
    def check(value: Any) -> None:
        if value not in choices:
            raise _Invalid(f"must be one of {', '.join(choices)}")

    return check


def _flag(value: Any) -> None:
    if type(value) is not bool:
        raise _Invalid("must be true or false")


def _or_nil(inner: _Check) -> _Check:
    return lambda value: None if value is None else inner(value)


def _each(checks: Iterable[_Check], values: Iterable[Any]) -> None:
    for index, (check, value) in enumerate(zip(checks, values, strict=False)):
        try:
            check(value)
        except _Invalid as invalid:
            invalid.path.insert(0, index)
            raise


def _list(item: _Check) -> _Check:
    def check(value: Any) -> None:
        if type(value) is not list:
            raise _Invalid("must be an array")
        _each(repeat(item), value)

    return check


def _row(*columns: _Check) -> _Check:
    def check(value: Any) -> None:
        if type(value) is not list or len(value) != len(columns):
            raise _Invalid(f"must be an array of {len(columns)}")
        _each(columns, value)

    return check


def _places(value: Any) -> None:
    if type(value) is not bytes or len(value) % PLACE_ROW.size or len(value) > MAX_LIST_LENGTH * PLACE_ROW.size:
        raise _Invalid(f"must be binary, with up to {MAX_LIST_LENGTH} rows of {PLACE_ROW.size} bytes")
    for index, row in enumerate(PLACE_ROW.iter_unpack(value)):
        if not hypot(*row[1:]) <= _FURTHEST:
            raise _Invalid(f"must be a pose within {_FURTHEST:g} of the origin", index)


def _record(**fields: _Check) -> _Check:
    """Keys it does not know are ignored, so that a later client may add some. A missing key reads as nil."""

    def check(value: Any) -> None:
        if type(value) is not dict:
            raise _Invalid("must be a map")
        try:
            for key, field in fields.items():
                field(value.get(key))
        except _Invalid as invalid:
            invalid.path.insert(0, key)
            raise

    return check


_FURTHEST = 1e7
_ID = _number(1, 2**32 - 1, whole=True)
_METRES = _number(-_FURTHEST, _FURTHEST)
_RADIANS = _number(-1e3, 1e3)
_POSE = _row(_METRES, _METRES, _METRES, _RADIANS, _RADIANS)
_PEDAL = _number(0, 1)
_GEAR = _or_nil(_number(-1, 32, whole=True))
_CONTROL = _record(throttle=_PEDAL, brake=_PEDAL, steer=_number(-1, 1), reverse=_flag, gear=_GEAR)
_SPAWN = _record(blueprint=_text(256), pose=_POSE, lift=_number(0, 100), physics=_flag)

_BODIES = {
    "ping": _record(),
    "status": _record(),
    "map": _record(name=_text(256)),
    # CARLA's physics is unreliable above 0.1 s a step, and only warns about it.
    "open": _record(step=_number(0.001, 0.1), map=_text(256), opendrive=_text(MAX_MESSAGE_BYTES)),
    "blueprints": _record(family=_one_of("vehicle", "walker", "prop")),
    "ego": _record(id=_ID, physics=_flag),
    "step": _record(
        remove=_or_nil(_list(_ID)),
        place=_or_nil(_places),
        spawn=_or_nil(_list(_SPAWN)),
        velocity=_or_nil(_row(*[_number(-200, 200)] * 3)),
        control=_or_nil(_CONTROL),
    ),
    "close": _record(),
}
_ENVELOPE = _record(seq=_ID, client=_text(64), type=_one_of(*_BODIES))


def decode_request(data: bytes) -> Message:
    """A valid request, or a BridgeError that says what is wrong with it."""
    if len(data) > MAX_MESSAGE_BYTES:
        raise BridgeError("malformed", f"the request has {len(data)} bytes, and the limit is {MAX_MESSAGE_BYTES}")
    try:
        request = msgpack.unpackb(data, max_array_len=MAX_LIST_LENGTH, max_map_len=64)
    except (ValueError, msgpack.UnpackException) as error:
        reason = str(error) or type(error).__name__
        raise BridgeError("malformed", f"the request is not one MessagePack value within limits: {reason}") from None
    if type(request) is not dict or type(request.get("v")) is not int:
        raise BridgeError("malformed", "the request must be a map with the protocol version in v")
    seq = request["seq"] if type(request.get("seq")) is int else None
    if request["v"] != VERSION:
        raise BridgeError("version", f"the bridge speaks protocol {VERSION}, and the client {request['v']}", seq)
    try:
        _ENVELOPE(request)
        _BODIES[request["type"]](request)
    except _Invalid as invalid:
        raise BridgeError("malformed", f"{'.'.join(map(str, invalid.path))} {invalid.complaint}", seq) from None
    return request


_packer = msgpack.Packer()


def encode(**fields: Any) -> bytes:
    data: bytes = _packer.pack({"v": VERSION, **fields})
    return data


def encode_error(seq: int | None, error: BridgeError) -> bytes:
    return encode(seq=seq, error={"code": error.code, "message": str(error)})
