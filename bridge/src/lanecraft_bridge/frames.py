"""Between our frame and CARLA's.

Ours is OpenDRIVE's: right-handed, in radians, and a pose is the ground under the centre of an actor's box.
CARLA's is left-handed, in degrees, and a transform is the pivot of the actor's mesh.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import carla

from .protocol import Message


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
        x, y, z, heading, pitch = pose
        dx, dy, dz = self._foot_offset(-heading, pitch)
        location = carla.Location(x - dx, -y - dy, z + lift - dz)
        return carla.Transform(location, carla.Rotation(math.degrees(pitch), -math.degrees(heading), 0))

    def state(self, snapshot: carla.ActorSnapshot, physics: bool = True) -> tuple[float, ...]:
        """x, y, z, heading, pitch, and the speed along the nose."""
        transform = snapshot.get_transform()
        location, rotation = transform.location, transform.rotation
        yaw, pitch = _wrapped_radians(rotation.yaw), _wrapped_radians(rotation.pitch)
        dx, dy, dz = self._foot_offset(yaw, pitch)
        speed = 0.0
        if physics:
            velocity = snapshot.get_velocity()
            level_speed = velocity.x * math.cos(yaw) + velocity.y * math.sin(yaw)
            speed = level_speed * math.cos(pitch) + velocity.z * math.sin(pitch)
        return location.x + dx, -(location.y + dy), location.z + dz, -yaw, pitch, speed

    def _foot_offset(self, yaw: float, pitch: float) -> tuple[float, float, float]:
        forward, right, up = self.foot
        sin_yaw, cos_yaw, sin_pitch, cos_pitch = math.sin(yaw), math.cos(yaw), math.sin(pitch), math.cos(pitch)
        level = forward * cos_pitch - up * sin_pitch
        return (
            level * cos_yaw - right * sin_yaw,
            level * sin_yaw + right * cos_yaw,
            forward * sin_pitch + up * cos_pitch,
        )


def _wrapped_radians(degrees: float) -> float:
    return math.radians(math.remainder(degrees, 360))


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
        "maxWheelAngle": math.radians(wheels[0].max_steer_angle),
        "steeringCurve": sorted((point.x / 3.6, point.y) for point in physics.steering_curve),
        "upshifts": _upshifts(physics, wheels[0].radius / 100),
    }


def _upshifts(physics: carla.VehiclePhysicsControl, wheel_radius: float) -> list[float]:
    """m/s at which the gearbox leaves each gear but the last."""
    rim_speed = physics.max_rpm * math.tau / 60 * wheel_radius
    ratios = [(gear.up_ratio, gear.ratio * physics.final_ratio) for gear in physics.forward_gears][:-1]
    return [rim_speed * share / ratio for share, ratio in ratios if share > 0 and ratio > 0]
