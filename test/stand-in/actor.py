"""An actor, in CARLA's frame and degrees, and how it goes on the wire."""

import math
import struct
from collections.abc import Sequence
from typing import Any

from car import MAX_RPM, UPSHIFT_SHARE, WHEEL_RADIUS, Car, gear_ratios
from catalogue import Blueprint

RED, YELLOW, GREEN = range(3)
_RECORD = struct.Struct("<IB15f54s")
_VEHICLE = struct.Struct("<3f3?ifBBIB")
_LIGHT = struct.Struct("<32s4fI?B")

Wire = list[Any]


class Actor:
    def __init__(self, blueprint: Blueprint, attributes: Wire, transform: Wire) -> None:
        self.id = 0
        self.parent = 0
        self.token = b""
        self.blueprint = blueprint
        self.attributes = attributes
        self.car = Car(blueprint.car) if blueprint.car else None
        self.physics = self.car is not None
        self.climb = 0.0
        self.signal = ""
        self.colour = RED
        self.move_to(transform)

    def move_to(self, transform: Wire) -> None:
        (self.x, self.y, self.z), (self.pitch, self.yaw, _) = transform

    def set_velocity(self, velocity: Sequence[float]) -> None:
        if self.car and self.physics:
            cos, sin = self.direction()
            self.car.forward = (velocity[0] * cos + velocity[1] * sin) / math.cos(math.radians(self.pitch))
            self.car.sideways = velocity[1] * cos - velocity[0] * sin

    def direction(self) -> tuple[float, float]:
        return math.cos(math.radians(self.yaw)), math.sin(math.radians(self.yaw))

    def point(self, ahead: float, right: float = 0) -> tuple[float, float]:
        cos, sin = self.direction()
        return self.x + ahead * cos - right * sin, self.y + ahead * sin + right * cos

    def underside(self) -> float:
        return float(self.z + self.blueprint.centre[2] - self.blueprint.half_size[2])

    def touches(self, other: "Actor") -> bool:
        if abs(self.x - other.x) > 8 or abs(self.y - other.y) > 8 or not other.is_solid():
            return False
        low, high = sorted((self, other), key=Actor.underside)
        if high.underside() - low.underside() > 2 * low.blueprint.half_size[2]:
            return False
        return not self._clears(other) and not other._clears(self)

    def is_solid(self) -> bool:
        return self.blueprint.id.startswith(("vehicle.", "walker.", "static."))

    def _clears(self, other: "Actor") -> bool:
        """Whether all the other's corners lie beyond one side of this box."""
        cos, sin = self.direction()
        x, y = self.point(self.blueprint.centre[0])
        length, width, _ = other.blueprint.half_size
        corners = [other.point(other.blueprint.centre[0] + a, b) for a in (length, -length) for b in (width, -width)]
        along = [(cx - x) * cos + (cy - y) * sin for cx, cy in corners]
        across = [(cy - y) * cos - (cx - x) * sin for cx, cy in corners]
        own_length, own_width, _ = self.blueprint.half_size
        return max(min(along), -max(along)) > own_length or max(min(across), -max(across)) > own_width

    def box(self) -> Wire:
        return [self.blueprint.centre, self.blueprint.half_size, [0, 0, 0], self.id]

    def describe(self) -> Wire:
        return [self.id, self.parent, [0, self.blueprint.id, self.attributes], self.box(), b"", self.token]

    def record(self) -> bytes:
        """An actor that is only teleported reports no velocity."""
        car, block = self.car, b""
        velocity, spin = (0.0, 0.0, 0.0), 0.0
        if car:
            block = _VEHICLE.pack(*car.control[:6], car.gear, 30, GREEN, 0, 0, 0)
        elif self.signal:
            block = _LIGHT.pack(self.signal.encode(), 10, 3, 2, 0, 0, False, self.colour)
        if car and self.physics:
            (cos, sin), pitch = self.direction(), math.radians(self.pitch)
            level, rise = car.forward * math.cos(pitch), car.forward * math.sin(pitch) + self.climb
            velocity = (level * cos - car.sideways * sin, level * sin + car.sideways * cos, rise)
            spin = math.degrees(car.yaw_rate)
        pose = (self.x, self.y, self.z, self.pitch, self.yaw, 0)
        return _RECORD.pack(self.id, 1, *pose, *velocity, 0, 0, spin, 0, 0, 0, block)

    def physics_control(self) -> Wire:
        assert self.car is not None
        model = self.car.model
        wheels = []
        for ahead, angle in ((model.front_axle, model.max_wheel_angle), (-model.rear_axle, 0)):
            height = self.z + WHEEL_RADIUS + ahead * math.sin(math.radians(self.pitch))
            for right in (-model.track / 2, model.track / 2):
                position = (*self.point(ahead * math.cos(math.radians(self.pitch)), right), height)
                centimetres = [100 * metres for metres in position]
                wheels.append([3.5, 0.25, angle, 100 * WHEEL_RADIUS, 1500, 3000, 2, 17, 1000, centimetres])
        gears = [[ratio / 4, 0.5, UPSHIFT_SHARE] for ratio in gear_ratios(model)]
        engine = [[[0, 400], [MAX_RPM, 400]], MAX_RPM, 1, 0.15, 2, 0.35]
        gearbox = [True, model.shift_seconds, 10, 4, gears]
        return [*engine, *gearbox, model.mass, 0.3, [0, 0, 0], model.steering_curve, wheels, False]
