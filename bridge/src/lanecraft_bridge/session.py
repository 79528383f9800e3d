"""One client's use of the simulator, from `open` to `close`."""

import logging
import time
from collections import deque

import carla

from . import server
from .frames import Body, Mover, chassis
from .options import Options
from .protocol import MAX_LIST_LENGTH, PLACE_ROW, BridgeError, Message
from .scene import FAMILIES, Scene

MEASURING_HEIGHTS = (500, 550, 600)
"""m, try by try."""

command = carla.command
log = logging.getLogger(__name__)


class Session:
    def __init__(self, client: carla.Client, step: float, options: Options) -> None:
        self._client = client
        self._world = client.get_world()
        self._step = step
        self._options = options
        self._scene = Scene(self._world)
        self._library = {blueprint.id: blueprint for blueprint in self._world.get_blueprint_library()}
        self._bodies: dict[str, Body] = {}
        self._ego: int | None = None
        self._drive = command.ApplyVehicleControl(0, carla.VehicleControl())
        self._sensor: carla.Sensor | None = None
        self._collisions: deque[Message] = deque(maxlen=MAX_LIST_LENGTH)
        self._frame = 0
        self._episode = self._world.id

    def begin(self) -> None:
        # A first tick can outrun the subscription to the snapshots, so it gets a pause and a second try.
        time.sleep(0.1)
        server.set_step(self._world, self._step)
        settings = self._world.get_settings()
        if not settings.synchronous_mode or abs((settings.fixed_delta_seconds or 0) - self._step) > 1e-6:
            raise BridgeError("simulator", f"the CARLA server did not accept synchronous steps of {self._step} s")
        try:
            self._frame = self._world.tick(min(2, self._options.carla_timeout))
        except RuntimeError:
            self._frame = self._world.tick(self._options.carla_timeout)

    def blueprints(self, request: Message) -> Message:
        names = sorted(name for name in self._library if name.startswith(FAMILIES[request["family"]]))
        reasons = [self._measure(name) for name in names if name not in self._bodies]
        bodies = [self._bodies[name].describe() for name in names if name in self._bodies]
        if reasons and not bodies:
            raise BridgeError("simulator", f"CARLA could not spawn any {request['family']}: {reasons[0]}")
        return {"blueprints": bodies}

    def ego(self, request: Message) -> Message:
        key = request["id"]
        mover = self._scene.ours.get(key)
        if mover is None or not mover.body.blueprint.startswith("vehicle.") or self._ego is not None:
            raise BridgeError("malformed", "id must be a vehicle that this session spawned, and it has only one ego")
        vehicle = self._world.get_actor(key)
        if vehicle is None:
            raise BridgeError("simulator", "the ego vanished from the CARLA server")
        # Read first: with physics off, this call crashes a 0.9.15 server.
        result = chassis(vehicle, mover.body)
        if not request["physics"]:
            self._client.apply_batch_sync([command.SetSimulatePhysics(key, False)], False)
        self._ego = self._drive.actor_id = key
        sensor = self._blueprint("sensor.other.collision")
        self._sensor = self._world.spawn_actor(sensor, carla.Transform(), attach_to=vehicle)
        self._sensor.listen(self._on_collision)
        return result

    def step(self, request: Message) -> Message:
        spawns = request.get("spawn") or ()
        # Spawns come last, into the room that the others have made.
        batch = [*self._commands(request), *map(self._spawn_command, spawns)]
        responses = self._client.apply_batch_sync(batch, False) if batch else []
        # Other commands fail only for an actor that has vanished, which the snapshot shows.
        spawned: list[int | str] = []
        for spawn, response in zip(spawns, responses[len(batch) - len(spawns) :], strict=True):
            if not response.error:
                self._scene.ours[response.actor_id] = Mover(response.actor_id, self._bodies[spawn["blueprint"]])
                if not spawn["physics"]:
                    self._scene.placed.add(response.actor_id)
            spawned.append(response.error or response.actor_id)
        snapshot = self._tick()
        collisions = [self._collisions.popleft() for _ in range(len(self._collisions))]
        result = {"frame": self._frame, **self._scene.read(snapshot), "spawned": spawned, "collisions": collisions}
        return {key: value for key, value in result.items() if value != []}

    def end(self) -> None:
        ids = list(self._scene.ours)
        if self._sensor is not None:
            self._sensor.stop()
            ids.insert(0, self._sensor.id)
        server.destroy(self._client, ids)
        server.set_step(self._world, None)

    def _commands(self, request: Message) -> list[object]:
        ours, control, velocity = self._scene.ours, request.get("control"), request.get("velocity")
        if (control or velocity) and self._ego is None:
            raise BridgeError("malformed", "control and velocity need an ego")
        batch = [command.DestroyActor(key) for key in request.get("remove") or () if key in ours]
        places = PLACE_ROW.iter_unpack(request.get("place") or b"")
        batch += [ours[row[0]].to(row[1:]) for row in places if row[0] in ours]
        if velocity:
            batch.append(command.ApplyTargetVelocity(self._ego, carla.Vector3D(velocity[0], -velocity[1], velocity[2])))
        if control:
            _set_control(self._drive.control, control)
            batch.append(self._drive)
        return batch

    def _spawn_command(self, spawn: Message) -> object:
        body = self._bodies.get(spawn["blueprint"])
        if body is None:
            raise BridgeError("malformed", f"'{spawn['blueprint']}' was in no reply to a blueprints request")
        result = command.SpawnActor(self._blueprint(body.blueprint), body.transform(spawn["pose"], spawn["lift"]))
        if not spawn["physics"]:
            result.then(command.SetSimulatePhysics(command.FutureActor, False))
            result.then(command.ApplyTransform(command.FutureActor, body.transform(spawn["pose"])))
        return result

    def _tick(self) -> carla.WorldSnapshot:
        expected = self._frame + 1
        self._frame = self._world.tick(self._options.carla_timeout)
        snapshot = self._world.get_snapshot()
        if snapshot.id != self._episode:
            raise BridgeError("simulator", "another client loaded a map on the CARLA server")
        if self._frame != expected:
            raise BridgeError(
                "simulator", f"another client is advancing the CARLA server: frame {self._frame}, not {expected}"
            )
        return snapshot

    def _blueprint(self, name: str) -> carla.ActorBlueprint:
        if name not in self._library:
            raise BridgeError("simulator", f"the CARLA server has no blueprint {name}")
        blueprint = self._library[name]
        if blueprint.has_attribute("role_name"):
            blueprint.set_attribute("role_name", server.ROLE)
        return blueprint

    def _measure(self, name: str) -> str | None:
        """A blueprint does not tell its size, so one is spawned in the sky and destroyed. Returns any failure."""
        for height in MEASURING_HEIGHTS:
            # Each has a place of its own, since a destroyed actor may block its place until the next tick.
            sky = carla.Transform(carla.Location(-2000 - 30 * len(self._bodies), -2000, height))
            try:
                actor = self._world.spawn_actor(self._blueprint(name), sky)
            except RuntimeError as error:
                if server.is_timeout(error):
                    raise
                reason = str(error)
                continue
            self._bodies[name] = Body.of(actor)
            server.destroy(self._client, [actor.id])
            return None
        log.warning("%s cannot be used: %s", name, reason)
        return reason

    def _on_collision(self, event: carla.CollisionEvent) -> None:
        """Runs on the wheel's thread, possibly after its frame's reply has gone."""
        other, impulse = event.other_actor, event.normal_impulse.length()
        self._collisions.append({"frame": event.frame, "id": other.id, "blueprint": other.type_id, "impulse": impulse})


def _set_control(theirs: carla.VehicleControl, ours: Message) -> None:
    gear = ours.get("gear")
    theirs.throttle, theirs.brake, theirs.steer = ours["throttle"], ours["brake"], -ours["steer"]
    theirs.reverse, theirs.manual_gear_shift, theirs.gear = ours["reverse"], gear is not None, gear or 0
