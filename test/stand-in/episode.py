"""One loaded map and the actors on it."""

import math
import random
from collections.abc import Iterator

import carla

from actor import GREEN, RED, YELLOW, Actor
from car import GRAVITY
from catalogue import SPECTATOR, TRAFFIC_LIGHT

SUBSTEP = 0.01
CLEARANCE = 0.05
"""m above the road that a spawn needs."""
GREEN_SECONDS, YELLOW_SECONDS, TURN_SECONDS = 10, 3, 15
"""The lights of a junction take turns, as CARLA's do."""


class Refusal(Exception):
    """An error that goes to the client."""


class Episode:
    def __init__(self, name: str, opendrive: str, ids: Iterator[int]) -> None:
        self.id = random.getrandbits(48)
        self.name = name
        self.opendrive = opendrive
        self.elapsed = 0.0
        self.actors: dict[int, Actor] = {}
        self._ids = ids
        try:
            self._map = carla.Map(name, opendrive)
        except (RuntimeError, IndexError):
            raise Refusal("opendrive could not be correctly parsed") from None
        self.spectator = self.add(Actor(SPECTATOR, [], [[0, 0, 50], [0, 0, 0]]))
        self._junctions = self._raise_lights()

    def add(self, actor: Actor) -> Actor:
        actor.id = next(self._ids)
        self.actors[actor.id] = actor
        return actor

    def spawn(self, actor: Actor) -> Actor:
        if actor.is_solid():
            grounded = -3 < actor.underside() - self._ground(actor.x, actor.y, actor.z) < CLEARANCE
            if grounded or any(actor.touches(other) for other in self.actors.values()):
                raise Refusal("Spawn failed because of collision at spawn position")
        return self.add(actor)

    def find(self, key: int) -> Actor:
        if key not in self.actors:
            raise Refusal(f"actor {key} not found")
        return self.actors[key]

    def advance(self, dt: float) -> list[tuple[Actor, Actor, float]]:
        """Returns the contacts: a driven car, what it touches, and the impulse."""
        self.elapsed += dt
        self._switch_lights()
        driven = [actor for actor in self.actors.values() if actor.car and actor.physics]
        return [contact for actor in driven for contact in self._drive(actor, dt)]

    def _drive(self, actor: Actor, dt: float) -> list[tuple[Actor, Actor, float]]:
        car = actor.car
        assert car is not None
        before = actor.x, actor.y, actor.yaw
        substeps = math.ceil(dt / SUBSTEP - 1e-6)
        pitch, h = math.radians(actor.pitch), dt / substeps
        for _ in range(substeps):
            car.advance(h, pitch)
            actor.yaw += math.degrees(car.yaw_rate * h / 2)
            actor.x, actor.y = actor.point(car.forward * math.cos(pitch) * h, car.sideways * h)
            actor.yaw = math.remainder(actor.yaw + math.degrees(car.yaw_rate * h / 2), 360)
        hit = [other for other in self.actors.values() if other is not actor and actor.touches(other)]
        impulse = car.model.mass * abs(car.forward)
        if hit:
            # Bodies do not pass into each other, so after a crash the boxes need not overlap.
            actor.x, actor.y, actor.yaw = before
            car.halt()
        self._rest_on_road(actor, dt)
        return [(actor, other, impulse) for other in hit]

    def _rest_on_road(self, actor: Actor, dt: float) -> None:
        assert actor.car is not None
        ahead, behind = actor.car.model.front_axle, actor.car.model.rear_axle
        front, rear = self._ground(*actor.point(ahead), actor.z), self._ground(*actor.point(-behind), actor.z)
        ground = (front * behind + rear * ahead) / (ahead + behind)
        if actor.z - ground > 0.25 or (actor.climb < 0 and actor.z > ground):
            actor.climb -= GRAVITY * dt
            actor.z = max(ground, actor.z + actor.climb * dt)
        else:
            actor.climb, actor.z = 0, ground
            actor.pitch = math.degrees(math.atan2(front - rear, ahead + behind))

    def _ground(self, x: float, y: float, z: float) -> float:
        """The height of the nearest lane, which makes the ground endless."""
        waypoint = self._map.get_waypoint(carla.Location(x, y, z))
        return 0.0 if waypoint is None else float(waypoint.transform.location.z)

    def _raise_lights(self) -> list[list[Actor]]:
        junctions: list[list[Actor]] = []
        for signal, mark in {mark.id: mark for mark in self._map.get_all_landmarks_of_type("1000001")}.items():
            at = mark.transform.location
            light = self.add(Actor(TRAFFIC_LIGHT, [], [[at.x, at.y, at.z], [0, mark.transform.rotation.yaw, 0]]))
            light.signal = signal
            near = (group for group in junctions if math.hypot(group[0].x - at.x, group[0].y - at.y) < 60)
            if (group := next(near, None)) is None:
                junctions.append([light])
            else:
                group.append(light)
        return junctions

    def _switch_lights(self) -> None:
        turn, seconds = divmod(self.elapsed, TURN_SECONDS)
        colour = GREEN if seconds < GREEN_SECONDS else YELLOW if seconds < GREEN_SECONDS + YELLOW_SECONDS else RED
        for lights in self._junctions:
            for place, light in enumerate(lights):
                light.colour = colour if place == turn % len(lights) else RED
