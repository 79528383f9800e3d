"""Between our frame and CARLA's.

Ours is OpenDRIVE's: right-handed, in radians, and a pose is the ground under the centre of an actor's box.
CARLA's is left-handed, in degrees, and a transform is the pivot of the actor's mesh.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, pi, remainder, sin, tau

import carla

from .protocol import Message

_DEGREES = 180 / pi
"""In a radian."""


@dataclass(frozen=True)
class Body:
    """An actor's box, in m."""

    blueprint: str
    length: float
    width: float
    height: float
    foot: tuple[float, float, float]
    """The centre of the box's underside, from the pivot: forward, right and up."""

    @staticmethod
    def of(actor: carla.Actor) -> "Body":
        box = actor.bounding_box
        centre, half = box.location, box.extent
        return Body(actor.type_id, 2 * half.x, 2 * half.y, 2 * half.z, (centre.x, centre.y, centre.z - half.z))

    def describe(self) -> Message:
        return {"blueprint": self.blueprint, "length": self.length, "width": self.width, "height": self.height}

    def transform(self, pose: Sequence[float], lift: float = 0) -> carla.Transform:
        transform = carla.Transform()
        self.put(pose, transform.location, transform.rotation)
        transform.location.z += lift
        return transform

    def put(self, pose: Sequence[float], location: carla.Location, rotation: carla.Rotation) -> None:
        x, y, z, heading, pitch = pose
        dx, dy, dz = self._foot_offset(-heading, pitch)
        location.x, location.y, location.z = x - dx, -y - dy, z - dz
        rotation.pitch, rotation.yaw = pitch * _DEGREES, -heading * _DEGREES

    def state(self, snapshot: carla.ActorSnapshot, physics: bool = True) -> tuple[float, ...]:
        """x, y, z, heading, pitch, and the speed along the nose."""
        transform = snapshot.get_transform()
        location, rotation = transform.location, transform.rotation
        yaw, pitch = remainder(rotation.yaw, 360.0) / _DEGREES, remainder(rotation.pitch, 360.0) / _DEGREES
        dx, dy, dz = self._foot_offset(yaw, pitch)
        speed = 0.0
        if physics:
            velocity = snapshot.get_velocity()
            speed = (velocity.x * cos(yaw) + velocity.y * sin(yaw)) * cos(pitch) + velocity.z * sin(pitch)
        return location.x + dx, -(location.y + dy), location.z + dz, -yaw, pitch, speed

    def _foot_offset(self, yaw: float, pitch: float) -> tuple[float, float, float]:
        forward, right, up = self.foot
        sin_yaw, cos_yaw, sin_pitch, cos_pitch = sin(yaw), cos(yaw), sin(pitch), cos(pitch)
        level = forward * cos_pitch - up * sin_pitch
        return (
            level * cos_yaw - right * sin_yaw,
            level * sin_yaw + right * cos_yaw,
            forward * sin_pitch + up * cos_pitch,
        )


class Mover:
    """One actor's command to move, rewritten on each step: the wheel's constructors cost ten times an assignment."""

    def __init__(self, key: int, body: Body) -> None:
        self.body = body
        self._command = carla.command.ApplyTransform(key, carla.Transform())
        transform = self._command.transform
        self._location, self._rotation = transform.location, transform.rotation

    def to(self, pose: Sequence[float]) -> object:
        self.body.put(pose, self._location, self._rotation)
        return self._command


def chassis(vehicle: carla.Vehicle, body: Body) -> Message:
    """A car's axles and steering. It must have been ticked once, and its physics must still be on."""
    physics, transform = vehicle.get_physics_control(), vehicle.get_transform()
    wheels, pivot, forward = list(physics.wheels), transform.location, transform.get_forward_vector()
    # Wheels are in world coordinates and centimetres: front left, front right, then the rear ones.
    positions = [carla.Vector3D(w.position.x, w.position.y, w.position.z) / 100 for w in wheels]
    ahead = [(p.x - pivot.x) * forward.x + (p.y - pivot.y) * forward.y + (p.z - pivot.z) * forward.z for p in positions]
    front, rear = sum(ahead[:2]) / 2, sum(ahead[2:]) / len(ahead[2:])
    return {
        "wheelbase": front - rear,
        "rearAxle": body.foot[0] - rear,
        "track": positions[0].distance(positions[1]),
        "maxWheelAngle": wheels[0].max_steer_angle / _DEGREES,
        "steeringCurve": sorted((point.x / 3.6, point.y) for point in physics.steering_curve),
        "upshifts": _upshifts(physics, wheels[0].radius / 100),
    }


def _upshifts(physics: carla.VehiclePhysicsControl, wheel_radius: float) -> list[float]:
    """m/s at which the gearbox leaves each gear but the last."""
    rim_speed = physics.max_rpm * tau / 60 * wheel_radius
    ratios = [(gear.up_ratio, gear.ratio * physics.final_ratio) for gear in physics.forward_gears][:-1]
    return [rim_speed * share / ratio for share, ratio in ratios if share > 0 and ratio > 0]
