"""The baseline of carla-step.ts: a batch, a tick and a snapshot straight from Python.

Arguments: the server's port, and the nine cars as JSON rows of x, y, z, heading, pitch and speed. Each line of input
is a count of steps, and is answered by their ms as JSON.
"""

import json
import math
import sys
import time
from itertools import count, islice

import carla

STEP = 0.05


def transform(car: list[float], seconds: float, lift: float = 0) -> carla.Transform:
    x, y, z, heading, pitch, speed = car
    gone = speed * seconds
    location = carla.Location(x + gone * math.cos(heading), -y - gone * math.sin(heading), z + gone * pitch + lift)
    return carla.Transform(location, carla.Rotation(math.degrees(pitch), -math.degrees(heading), 0))


def main() -> None:
    port, cars = int(sys.argv[1]), json.loads(sys.argv[2])
    client = carla.Client("127.0.0.1", port, worker_threads=2)
    world = client.get_world()
    world.apply_settings(carla.WorldSettings(synchronous_mode=True, fixed_delta_seconds=STEP))
    saloon = world.get_blueprint_library().find("vehicle.standin.saloon")
    ids = [world.spawn_actor(saloon, transform(car, 0, lift=0.4)).id for car in cars]
    client.apply_batch_sync([carla.command.SetSimulatePhysics(key, False) for key in ids[1:]], True)

    def timed(step: int) -> float:
        began = time.perf_counter()
        batch = [carla.command.ApplyVehicleControl(ids[0], carla.VehicleControl(throttle=0.3))]
        for key, car in zip(ids[1:], cars[1:], strict=True):
            batch.append(carla.command.ApplyTransform(key, transform(car, step * STEP)))
        client.apply_batch_sync(batch, False)
        world.tick()
        snapshot = world.get_snapshot()
        for actor in map(snapshot.find, ids):
            pose, velocity = actor.get_transform(), actor.get_velocity()
            location, rotation = pose.location, pose.rotation
            _ = (location.x, location.y, location.z, rotation.yaw, rotation.pitch, velocity.x, velocity.y, velocity.z)
        return 1000 * (time.perf_counter() - began)

    durations = map(timed, count())
    for line in sys.stdin:
        print(json.dumps(list(islice(durations, int(line)))), flush=True)
    client.apply_batch_sync([carla.command.DestroyActor(key) for key in ids], False)
    world.apply_settings(carla.WorldSettings())


main()
