"""CARLA's remote methods, as far as Lanecraft and a curious second client need them."""

import itertools
import logging
import struct
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgpack

from actor import Actor, Wire
from car import Control
from catalogue import Blueprint
from episode import Episode, Refusal
from network import Network

WORLD_STREAM = 1
COLLISION, WORLD_STATE = 0, 17
ASYNC_SECONDS = 0.02
LOAD_PAUSE_SECONDS = 0.1
"""Without a state, on either side of a load's reply. One that arrives while the wheel unsubscribes can crash it."""
DEFAULT_SETTINGS = [False, False, [False], True, 0.01, 10, 0, True, 3000, 2000, True]
STRING = 4
FIRST_MAP = """<OpenDRIVE><header/><road id="1" length="100" junction="-1"><planView>
<geometry s="0" x="0" y="0" hdg="0" length="100"><line/></geometry></planView><lanes><laneSection s="0">
<center><lane id="0" type="none"/></center><right><lane id="-1" type="driving">
<width sOffset="0" a="4" b="0" c="0" d="0"/></lane></right></laneSection></lanes></road></OpenDRIVE>"""
BATCH_METHODS = {
    1: "destroy_actor",
    2: "apply_control_to_vehicle",
    6: "set_actor_transform",
    8: "set_actor_target_velocity",
    14: "set_actor_simulate_physics",
}

log = logging.getLogger(__name__)


class Simulator:
    def __init__(self, network: Network, blueprints: list[Blueprint], maps: dict[str, Path], version: str) -> None:
        self._network = network
        self._blueprints = {blueprint.id: blueprint for blueprint in blueprints}
        self._maps = maps
        self._ids = itertools.count(WORLD_STREAM + 1)
        self._episode = Episode("Strip", FIRST_MAP, self._ids)
        self._settings: Wire = DEFAULT_SETTINGS
        self._uploaded = ""
        self._frame = 0
        self._cues = 0
        self._map_changed = False
        self._next_state = 0.0
        self._quiet_until = 0.0
        self._methods = self._queries(version) | self._orders()

    def run(self) -> None:
        self._network.serve(self._call)
        while True:
            self._network.poll(ASYNC_SECONDS / 2)
            now = time.monotonic()
            if now < self._quiet_until:
                continue
            while self._cues > 0:
                self._cues -= 1
                self._tick()
            if not self._settings[0] and now >= self._next_state:
                self._next_state = now + ASYNC_SECONDS
                self._tick()

    def _call(self, method: str, arguments: Wire) -> tuple[str | None, Any]:
        if method == "apply_batch":
            responses = [self._respond(self._command, command) for command in arguments[0]]
            self._cues += arguments[1]
            return None, responses
        if method not in self._methods:
            log.warning("unknown method %s", method)
            return f"unknown method {method}", None
        return None, self._respond(self._methods[method], *arguments)

    @staticmethod
    def _respond(method: Callable[..., Any], *arguments: Any) -> Wire:
        try:
            result = method(*arguments)
        except Refusal as refusal:
            is_void = getattr(method, "__annotations__", {}).get("return", ...) is None
            return [[True if is_void else 0, [str(refusal)]]]
        return [[False]] if result is None else [[1, result]]

    def _queries(self, version: str) -> dict[str, Callable[..., Any]]:
        role = ["role_name", STRING, "default", ["default"], True, False]
        return {
            "version": lambda: version,
            "get_episode_info": lambda: [self._episode.id, [self._network.token(WORLD_STREAM)]],
            "get_sensor_token": lambda stream: [self._network.token(stream)],
            "get_episode_settings": lambda: self._settings,
            "query_lights_state": lambda _client: [],
            "get_required_files": lambda _folder: [],
            "get_available_maps": lambda: [f"/Game/Carla/Maps/{name}" for name in self._maps],
            "get_map_info": lambda: [f"Carla/Maps/{self._episode.name}", []],
            "get_map_data": lambda: self._episode.opendrive,
            "get_actor_definitions": lambda: [
                [uid, name, name.replace(".", ","), [role]] for uid, name in enumerate(self._blueprints, 1)
            ],
            "get_actors_by_id": lambda ids: [
                self._episode.actors[key].describe() for key in ids if key in self._episode.actors
            ],
            "get_actor_bounding_box": lambda key: self._episode.find(key).box(),
            "get_physics_control": lambda key: self._episode.find(key).physics_control(),
            "get_spectator": lambda: self._episode.spectator.describe(),
        }

    def _orders(self) -> dict[str, Callable[..., Any]]:
        return {
            "set_episode_settings": self._set_settings,
            "tick_cue": self._cue,
            "copy_opendrive_to_file": self._upload,
            "load_new_episode": self._load,
            "spawn_actor": lambda description, transform: self._spawn(description, transform).describe(),
            "spawn_actor_with_parent": lambda *arguments: self._spawn(*arguments[:3]).describe(),
            "destroy_actor": lambda key: bool(self._episode.actors.pop(self._episode.find(key).id)),
            "apply_control_to_vehicle": self._control,
            "set_actor_transform": self._place,
            "set_actor_location": self._shift,
            "set_actor_target_velocity": self._push,
            "set_actor_simulate_physics": self._set_physics,
        }

    def _command(self, command: Wire, spawned: int = 0) -> int:
        [(index, fields)] = command
        if index == 0:
            description, transform, parent, _, _, afterwards = fields
            key = self._spawn(description, transform, parent[1] if parent[0] else 0).id
            for later in afterwards:
                self._respond(self._command, later, key)
            return key
        if index not in BATCH_METHODS:
            raise Refusal(f"the stand-in has no batch command {index}")
        key = spawned or fields[0]
        self._methods[BATCH_METHODS[index]](key, *fields[1:])
        return key

    def _set_settings(self, settings: Wire) -> int:
        self._settings = settings
        return self._frame

    def _cue(self) -> int:
        self._cues += 1
        return self._frame + self._cues

    def _upload(self, opendrive: str, _parameters: Wire) -> None:
        self._uploaded = opendrive

    def _load(self, path: str, reset_settings: bool, _layers: int) -> None:
        name = path.rsplit("/", 1)[-1] or self._episode.name
        if name == "OpenDriveMap":
            opendrive = self._uploaded
        elif name in self._maps:
            opendrive = self._maps[name].read_text(encoding="utf-8")
        else:
            raise Refusal(f"Map '{name}' not found")
        self._episode = Episode(name, opendrive, self._ids)
        if reset_settings:
            self._settings = DEFAULT_SETTINGS
        self._map_changed = True
        time.sleep(LOAD_PAUSE_SECONDS)
        self._quiet_until = time.monotonic() + LOAD_PAUSE_SECONDS

    def _spawn(self, description: Wire, transform: Wire, parent: int = 0) -> Actor:
        _, name, attributes = description
        if name not in self._blueprints:
            raise Refusal("Spawn failed because of invalid actor description")
        actor = Actor(self._blueprints[name], attributes, transform)
        actor.parent = parent and self._episode.find(parent).id
        self._episode.spawn(actor)
        if name.startswith("sensor."):
            actor.token = self._network.token(actor.id)
        return actor

    def _control(self, key: int, control: Wire) -> None:
        car = self._episode.find(key).car
        if car is None:
            raise Refusal(f"actor {key} is not a vehicle")
        car.apply(Control(*control))

    def _place(self, key: int, transform: Wire) -> None:
        self._episode.find(key).move_to(transform)

    def _shift(self, key: int, location: Wire) -> None:
        actor = self._episode.find(key)
        actor.x, actor.y, actor.z = location

    def _push(self, key: int, velocity: Wire) -> None:
        self._episode.find(key).set_velocity(velocity)

    def _set_physics(self, key: int, enabled: bool) -> None:
        self._episode.find(key).physics = enabled

    def _tick(self) -> None:
        episode, fixed = self._episode, self._settings[2]
        dt = fixed[1] if fixed[0] else ASYNC_SECONDS
        self._frame += 1
        contacts = episode.advance(dt)
        state = struct.pack("<Qdf12xI", episode.id, time.monotonic(), dt, self._map_changed)
        self._map_changed = False
        records = b"".join(actor.record() for actor in episode.actors.values())
        self._network.publish(WORLD_STREAM, self._header(WORLD_STATE) + state + records)
        # As in CARLA, an event can reach the client after its tick has returned.
        for actor, other, impulse in contacts:
            event = msgpack.packb([actor.describe(), other.describe(), [impulse, 0, 0]])
            for sensor in episode.actors.values():
                if sensor.token and sensor.parent == actor.id:
                    self._network.publish(sensor.id, self._header(COLLISION) + event)

    def _header(self, sensor_type: int) -> bytes:
        return struct.pack("<QQd24x", sensor_type, self._frame, self._episode.elapsed)
