"""Reads a snapshot: who is there, where, and what the traffic lights show."""

import carla

from .frames import Body, Mover
from .protocol import ACTOR_ROW, Message
from .server import ROLE

FAMILIES = {"vehicle": "vehicle.", "walker": "walker.pedestrian.", "prop": "static.prop."}
_SOLID = ("vehicle.", "walker.", "static.prop.")
_COLOURS = {0: "red", 1: "yellow", 2: "green"}


class Scene:
    def __init__(self, world: carla.World) -> None:
        self._world = world
        self.ours: dict[int, Mover] = {}
        """What we spawned. These are never looked up, because the wheel keeps every actor it looks up for good."""
        self.placed: set[int] = set()
        """Those of ours that have no physics, and so no velocity worth reading."""
        self._present: dict[int, Body | None] = {}
        """The last snapshot's actors; None for those that nobody can hit, such as sensors."""
        self._lights: dict[int, tuple[str, carla.TrafficLight]] = {}
        self._colours: dict[str, str] = {}

    def read(self, snapshot: carla.WorldSnapshot) -> Message:
        # Iterating a snapshot ends in a C++ exception, which costs more than reading nine cars.
        actors = {key: actor for key in self._present if (actor := snapshot.find(key)) is not None}
        appeared = []
        if not len(actors) == len(self._present) == len(snapshot):
            actors = {actor.id: actor for actor in snapshot}
            appeared = self._update(set(actors))
        rows = [
            ACTOR_ROW.pack(key, *body.state(actors[key], key not in self.placed))
            for key, body in self._present.items()
            if body
        ]
        return {"actors": b"".join(rows), "appeared": appeared, "lights": self._changed_lights()}

    def _changed_lights(self) -> list[tuple[str, str]]:
        before = self._colours
        now = self._colours = {signal: _COLOURS.get(light.state, "off") for signal, light in self._lights.values()}
        if now == before:
            return []
        return sorted((dict.fromkeys(before, "off") | now).items() - before.items())

    def _update(self, ids: set[int]) -> list[Message]:
        for gone in self._present.keys() - ids:
            del self._present[gone]
            self._lights.pop(gone, None)
            self.ours.pop(gone, None)
            self.placed.discard(gone)
        new = sorted(ids - self._present.keys())
        self._present.update((key, self.ours[key].body if key in self.ours else None) for key in new)
        strangers = [key for key in new if key not in self.ours]
        for actor in self._world.get_actors(strangers) if strangers else ():
            if actor.type_id.startswith("traffic.traffic_light"):
                self._lights[actor.id] = (actor.get_opendrive_id(), actor)
            elif actor.type_id.startswith(_SOLID) and actor.attributes.get("role_name") != ROLE:
                self._present[actor.id] = Body.of(actor)
        return [{"id": key, **body.describe()} for key in strangers if (body := self._present[key])]
