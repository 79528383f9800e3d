"""What can be spawned. The figures are invented: they come neither from CARLA nor from Lanecraft's own car."""

import random
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class CarModel:
    """SI units, but for the angles (degrees) and the steering curve's speeds (km/h)."""

    mass: float
    front_axle: float
    """Ahead of the pivot, which is also the centre of mass."""
    rear_axle: float
    """Behind the pivot."""
    track: float
    power: float
    traction: float
    """The most force that the engine puts on the road."""
    pedal_play: float
    pedal_exponent: float
    engine_lag: float
    engine_drag: float
    """m/s² with the throttle shut."""
    braking: float
    """m/s² at full pedal."""
    drag_area: float
    upshifts: tuple[float, ...]
    """The speed at which each gear but the last ends."""
    shift_seconds: float
    max_wheel_angle: float
    inner_wheel_leads: bool
    """Whether the commanded angle is the inner wheel's, or that of a wheel midway. CARLA does not say."""
    steering_curve: tuple[tuple[float, float], ...]
    steering_lag: float
    cornering: tuple[float, float]
    """Side force per radian of slip, in axle loads: front and rear."""


@dataclass(frozen=True)
class Blueprint:
    id: str
    half_size: tuple[float, float, float] = (0, 0, 0)
    centre: tuple[float, float, float] = (0, 0, 0)
    """Of the box, from the pivot."""
    car: CarModel | None = None


def _car(name: str, size: tuple[float, float, float], box_ahead: float, **model: Any) -> Blueprint:
    length, width, height = size
    return Blueprint(name, (length / 2, width / 2, height / 2), (box_ahead, 0, height / 2), CarModel(**model))


# fmt: off
CARS = {
    "saloon": _car(
        "vehicle.standin.saloon", (4.62, 1.86, 1.46), -0.04,
        mass=1610, front_axle=1.29, rear_axle=1.47, track=1.58, power=140e3, traction=7200,
        pedal_play=0.03, pedal_exponent=1.5, engine_lag=0.15, engine_drag=0.45, braking=8.8, drag_area=0.68,
        upshifts=(), shift_seconds=0.3, max_wheel_angle=70, inner_wheel_leads=True,
        steering_curve=((0, 1), (20, 0.9), (60, 0.8), (120, 0.7)), steering_lag=0.06, cornering=(12, 16),
    ),
    "city": _car(
        "vehicle.standin.city", (3.55, 1.63, 1.52), 0.06,
        mass=980, front_axle=1.02, rear_axle=1.29, track=1.41, power=52e3, traction=3300,
        pedal_play=0, pedal_exponent=0.7, engine_lag=0.1, engine_drag=0.3, braking=7.4, drag_area=0.72,
        upshifts=(12.5,), shift_seconds=0.25, max_wheel_angle=42, inner_wheel_leads=False,
        steering_curve=((0, 1), (40, 0.75), (130, 0.45)), steering_lag=0.04, cornering=(10, 13),
    ),
    "van": _car(
        "vehicle.standin.van", (5.64, 2.04, 2.35), -0.21,
        mass=2870, front_axle=1.52, rear_axle=1.93, track=1.73, power=115e3, traction=8600,
        pedal_play=0.08, pedal_exponent=1.9, engine_lag=0.3, engine_drag=0.6, braking=6.6, drag_area=1.55,
        upshifts=(7, 13.5), shift_seconds=0.4, max_wheel_angle=55, inner_wheel_leads=True,
        steering_curve=((0, 1), (30, 0.85), (100, 0.55)), steering_lag=0.14, cornering=(7.5, 10.5),
    ),
    "coupe": _car(
        "vehicle.standin.coupe", (4.38, 1.94, 1.24), 0.11,
        mass=1390, front_axle=1.38, rear_axle=1.17, track=1.64, power=330e3, traction=12000,
        pedal_play=0.02, pedal_exponent=1.2, engine_lag=0.05, engine_drag=1.1, braking=11.5, drag_area=0.6,
        upshifts=(), shift_seconds=0.1, max_wheel_angle=62, inner_wheel_leads=False,
        steering_curve=((0, 1), (10, 0.8), (80, 0.5), (200, 0.3)), steering_lag=0.02, cornering=(17, 20),
    ),
}
# fmt: on


def random_car(seed: int) -> Blueprint:
    """One that the controller was not developed on."""
    rng = random.Random(seed)
    draw = rng.uniform
    length = draw(3.5, 5.4)
    mass, wheelbase, rear_grip = 75 * length**2 * draw(0.9, 1.2), length * draw(0.56, 0.66), draw(7, 20)
    front_axle = wheelbase * draw(0.42, 0.55)
    return _car(
        f"vehicle.standin.random{seed}",
        (length, 1.1 + 0.17 * length, 1.5),
        draw(-0.15, 0.15),
        mass=mass,
        front_axle=front_axle,
        rear_axle=wheelbase - front_axle,
        track=1.5,
        power=mass * draw(40, 220),
        traction=mass * draw(2.8, 8),
        pedal_play=draw(0, 0.15),
        pedal_exponent=draw(0.5, 2.5),
        engine_lag=draw(0, 0.5),
        engine_drag=draw(0, 2),
        braking=draw(6, 12),
        drag_area=draw(0.5, 1.5),
        upshifts=rng.choice([(), (9,), (6, 14)]),
        shift_seconds=draw(0.1, 1),
        max_wheel_angle=draw(38, 70),
        inner_wheel_leads=rng.random() < 0.5,
        steering_curve=((0, 1), (draw(20, 60), draw(0.6, 0.9)), (120, draw(0.3, 0.6))),
        steering_lag=draw(0, 0.25),
        cornering=(rear_grip * draw(0.6, 0.95), rear_grip),
    )


OTHERS = (
    Blueprint("walker.pedestrian.0001", (0.19, 0.19, 0.93)),
    Blueprint("static.prop.constructioncone", (0.17, 0.17, 0.29), (0, 0, 0.29)),
    Blueprint("static.prop.streetbarrier", (0.61, 0.19, 0.53), (0, 0, 0.53)),
    Blueprint("sensor.other.collision"),
)
SPECTATOR = Blueprint("spectator")
TRAFFIC_LIGHT = Blueprint("traffic.traffic_light", (1.5, 1, 1))
