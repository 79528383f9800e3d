"""A stand-in for a CARLA 0.9.16 server, to which the unmodified wheel connects.

It proves Lanecraft's use of the client API, and nothing about CARLA's physics.
"""

import argparse
import os
import signal
import sys
from pathlib import Path

from catalogue import CARS, OTHERS, random_car
from network import HOST, Network
from simulator import Simulator


def find_maps() -> dict[str, Path]:
    """The first folder of LANECRAFT_MAPS that has a name wins."""
    folders = [Path(folder) for folder in os.environ.get("LANECRAFT_MAPS", "").split(os.pathsep) if folder]
    return {path.stem: path for folder in reversed(folders) for path in sorted(folder.glob("*.xodr"))}


def main() -> None:
    parser = argparse.ArgumentParser(prog="stand-in", description=__doc__)
    parser.add_argument("--port", type=int, default=2000, help="for calls, with streams on the next; 0 picks a pair")
    parser.add_argument("--cars", nargs="+", choices=list(CARS), default=list(CARS), help="the vehicles on offer")
    parser.add_argument("--random-cars", type=int, default=0, metavar="N", help="also offer random1 to randomN")
    parser.add_argument("--version", default="0.9.16", help="the version that it claims to be")
    options = parser.parse_args()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        network = Network(options.port)
    except (OSError, OverflowError) as error:
        sys.exit(f"cannot listen on ports {options.port} and {options.port + 1}: {error}")
    cars = [*(CARS[name] for name in options.cars), *map(random_car, range(1, options.random_cars + 1))]
    simulator = Simulator(network, [*cars, *OTHERS], find_maps(), options.version)
    print(f"listening on {HOST}:{network.port}", file=sys.stderr, flush=True)
    simulator.run()


main()
