"""Reaching a CARLA server, giving it a map, and leaving it as we found it."""

import logging
import time

import carla

from .options import Options
from .protocol import BridgeError

ROLE = "lanecraft"
"""The role_name of every actor we spawn, by which a later process finds what a dead one left."""

log = logging.getLogger(__name__)


def is_timeout(error: RuntimeError) -> bool:
    """The wheel has no class for it."""
    return str(error).startswith("time-out")


def connect(options: Options) -> carla.Client:
    """Waits for a server that is still starting, and refuses one of another version."""
    deadline = time.monotonic() + options.carla_timeout
    patience = 0.5
    while True:
        # A client never reconnects, so each attempt needs a new one.
        try:
            client = carla.Client(options.carla_host, options.carla_port, worker_threads=2)
            client.set_timeout(max(0.1, min(patience, deadline - time.monotonic())))
            theirs = client.get_server_version()
            break
        except RuntimeError as error:
            if time.monotonic() >= deadline:
                cause = f"within {options.carla_timeout:g} s" if is_timeout(error) else f"({error})"
                raise BridgeError("unreachable", f"no CARLA server answered at {options.server} {cause}") from None
            if not is_timeout(error):
                time.sleep(0.5)
            patience = min(2 * patience, 3)
    ours = client.get_client_version()
    if ours != theirs:
        # The wheel only warns, and may then abort on a layout it does not know.
        raise BridgeError("mismatch", f"the CARLA server is version {theirs}, and the bridge's client is {ours}")
    client.set_timeout(options.carla_timeout)
    return client


def town_name(path: str) -> str:
    """`Carla/Maps/Town04` is Town04."""
    return path.rsplit("/", 1)[-1]


def towns(client: carla.Client) -> list[str]:
    return sorted({town_name(path) for path in client.get_available_maps()})


def load_map(client: carla.Client, name: str, opendrive: str | None, options: Options) -> carla.Map:
    """Gives the server that town, or exactly that text. A load is slow and can crash the wheel, so it is avoided."""

    def is_wanted(loaded: carla.Map) -> bool:
        if opendrive is None:
            return town_name(loaded.name).lower() == name.lower()
        return bool(_plain(loaded.to_opendrive()) == _plain(opendrive))

    current = client.get_world().get_map()
    if is_wanted(current):
        return current
    known = towns(client)
    town = next((town for town in known if town.lower() == name.lower()), None)
    if town is None and opendrive is None:
        raise BridgeError("map", f"the CARLA server has no map '{name}'. It has: {', '.join(known) or 'none'}")

    client.set_timeout(options.load_timeout)
    try:
        if town is not None and town != town_name(current.name):
            log.info("loading %s", town)
            current = client.load_world(town).get_map()
            if opendrive is None or is_wanted(current):
                return current
        log.info("building a world from the OpenDRIVE text of %r", name)
        parameters = carla.OpendriveGenerationParameters()
        parameters.wall_height = 0
        parameters.enable_pedestrian_navigation = False
        return client.generate_opendrive_world(opendrive, parameters).get_map()
    except (RuntimeError, IndexError) as error:
        if isinstance(error, RuntimeError) and is_timeout(error):
            limit = options.load_timeout
            raise BridgeError("unreachable", f"the CARLA server did not load '{name}' within {limit:g} s") from None
        raise BridgeError("simulator", f"CARLA could not load the map '{name}': {error}") from None
    finally:
        client.set_timeout(options.carla_timeout)


def _plain(text: str) -> str:
    return text.replace("\r\n", "\n").strip("\ufeff \n")


def set_step(world: carla.World, step: float | None) -> None:
    """Synchronous with that many seconds a tick, or asynchronous."""
    settings = world.get_settings()
    settings.synchronous_mode = step is not None
    settings.fixed_delta_seconds = step
    if step is not None:
        # Ten substeps of 0.01 s cover the longest step that the protocol allows.
        settings.substepping = True
        settings.max_substep_delta_time = 0.01
        settings.max_substeps = 10
    world.apply_settings(settings)


def is_driven(world: carla.World) -> bool:
    """Whether another client is ticking a synchronous world."""
    if not world.get_settings().synchronous_mode:
        return False
    # The first pause lets our stream subscribe.
    time.sleep(0.2)
    frame = world.get_snapshot().frame
    time.sleep(0.8)
    return bool(world.get_snapshot().frame != frame)


def sweep(client: carla.Client, options: Options) -> None:
    """Makes the world asynchronous, and removes the actors that an earlier process of ours left in it."""
    world = client.get_world()
    if world.get_settings().synchronous_mode:
        set_step(world, None)
    # Actors are listed from a snapshot, and a frozen world has sent us none.
    world.wait_for_tick(options.carla_timeout)
    actors = list(world.get_actors())
    ours = [actor.id for actor in actors if actor.attributes.get("role_name") == ROLE]
    attached = [actor.id for actor in actors if actor.parent is not None and actor.parent.id in ours]
    if ours:
        log.warning("removing %d actors left by an earlier run", len({*attached, *ours}))
        destroy(client, list(dict.fromkeys([*attached, *ours])))


def destroy(client: carla.Client, ids: list[int]) -> None:
    """An actor that is already gone is no error."""
    client.apply_batch_sync([carla.command.DestroyActor(actor_id) for actor_id in ids], False)
