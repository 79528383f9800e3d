"""A dynamic bicycle in CARLA's left-handed frame: y is to the right, and positive angles turn right."""

import math
from itertools import pairwise
from typing import NamedTuple

from catalogue import CarModel

GRAVITY = 9.81
AIR_DENSITY = 1.2
ROLLING = 0.013
GRIP = 1.05
NEUTRAL_SECONDS = 2.0
"""Of throttle, before a new car finds first gear by itself."""
SLIP_SPEED = 3.0
"""m/s under which the tyres do not slip."""
STEERING_RATE = 2.2
"""rad/s."""
WHEEL_RADIUS = 0.34
MAX_RPM = 6000
UPSHIFT_SHARE = 0.7


class Control(NamedTuple):
    throttle: float = 0
    steer: float = 0
    brake: float = 0
    hand_brake: bool = False
    reverse: bool = False
    manual_gear_shift: bool = False
    gear: int = 0


class Car:
    def __init__(self, model: CarModel) -> None:
        self.model = model
        self.control = Control()
        self.gear = 0
        self.forward = 0.0
        self.sideways = 0.0
        self.yaw_rate = 0.0
        self._wheel = 0.0
        self._drive = 0.0
        self._brake = 0.0
        self._clutch_wait = NEUTRAL_SECONDS

    def apply(self, control: Control) -> None:
        if control.reverse != self.control.reverse:
            self._shift(-1 if control.reverse else 1)
        elif control.manual_gear_shift and control.gear != self.gear:
            self._shift(min(control.gear, len(self.model.upshifts) + 1))
        self.control = control

    def halt(self) -> None:
        self.forward = self.sideways = self.yaw_rate = 0

    def advance(self, dt: float, pitch: float) -> None:
        self._work_gearbox(dt)
        self._turn_wheel(dt)
        self._roll(dt, pitch)
        self._corner(dt)

    def _shift(self, gear: int) -> None:
        self.gear = gear
        self._clutch_wait = self.model.shift_seconds if gear else NEUTRAL_SECONDS

    def _work_gearbox(self, dt: float) -> None:
        upshifts = self.model.upshifts
        if self.gear != 0 or self.control.throttle > 0:
            self._clutch_wait -= dt
        if self._clutch_wait > 0 or self.control.manual_gear_shift:
            return
        if self.gear == 0:
            self.gear = 1
        elif 0 < self.gear <= len(upshifts) and self.forward > upshifts[self.gear - 1]:
            self._shift(self.gear + 1)
        elif self.gear > 1 and self.forward < 0.7 * upshifts[self.gear - 2]:
            self._shift(self.gear - 1)

    def _turn_wheel(self, dt: float) -> None:
        model = self.model
        share = _interpolate(model.steering_curve, 3.6 * abs(self.forward))
        target = _within(self.control.steer, -1, 1) * math.radians(model.max_wheel_angle) * share
        if model.inner_wheel_leads:
            slope = math.tan(target)
            target = math.atan(slope / (1 + abs(slope) * model.track / 2 / (model.front_axle + model.rear_axle)))
        self._wheel += _within((target - self._wheel) / (model.steering_lag + dt), -STEERING_RATE, STEERING_RATE) * dt

    def _roll(self, dt: float, pitch: float) -> None:
        model, control, speed = self.model, self.control, abs(self.forward)
        engaged = self.gear != 0 and self._clutch_wait <= 0
        pedal = _within((control.throttle - model.pedal_play) / (1 - model.pedal_play), 0, 1) ** model.pedal_exponent
        force = pedal * min(model.traction, model.power / max(speed, 1)) if engaged else 0
        self._drive += (math.copysign(force, self.gear) / model.mass - self._drive) * dt / (model.engine_lag + dt)
        brake = 1 if control.hand_brake else _within(control.brake, 0, 1)
        self._brake += (brake * model.braking - self._brake) * dt / (0.05 + dt)

        engine_drag = model.engine_drag * (1 - pedal) * min(1, speed / 8)
        air = 0.5 * AIR_DENSITY * model.drag_area * speed * speed / model.mass
        friction = (self._brake + engine_drag + air + ROLLING * GRAVITY) * dt
        free = self.forward + (self._drive - GRAVITY * math.sin(pitch)) * dt
        self.forward = math.copysign(max(0, abs(free) - friction), free)

    def _corner(self, dt: float) -> None:
        ahead, behind = self.model.front_axle, self.model.rear_axle
        wheelbase = ahead + behind
        if self.forward < SLIP_SPEED:
            self.yaw_rate = self.forward * math.tan(self._wheel) / wheelbase
            self.sideways = self.yaw_rate * behind
            return
        front_slip = self._wheel - math.atan((self.sideways + ahead * self.yaw_rate) / self.forward)
        rear_slip = -math.atan((self.sideways - behind * self.yaw_rate) / self.forward)
        front_stiffness, rear_stiffness = self.model.cornering
        # Forces per unit of the car's mass. Its radius of gyration is taken as sqrt(ahead * behind).
        front = GRAVITY * behind / wheelbase * GRIP * math.tanh(front_stiffness * front_slip / GRIP)
        rear = GRAVITY * ahead / wheelbase * GRIP * math.tanh(rear_stiffness * rear_slip / GRIP)
        across = front * math.cos(self._wheel)
        self.forward += (self.sideways * self.yaw_rate - front * math.sin(self._wheel)) * dt
        self.sideways += (across + rear - self.forward * self.yaw_rate) * dt
        self.yaw_rate += (ahead * across - behind * rear) / (ahead * behind) * dt


def gear_ratios(model: CarModel) -> list[float]:
    """Overall ratios that put each upshift at UPSHIFT_SHARE of the engine's top speed."""
    top = UPSHIFT_SHARE * MAX_RPM * math.tau / 60 * WHEEL_RADIUS
    return [top / speed for speed in (*model.upshifts, 60)]


def _within(value: float, low: float, high: float) -> float:
    return max(low, min(value, high))


def _interpolate(curve: tuple[tuple[float, float], ...], x: float) -> float:
    for (x0, y0), (x1, y1) in pairwise(curve):
        if x < x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return curve[-1][1]
