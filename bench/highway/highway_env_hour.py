"""Prints the wall seconds that highway-env's bare road step needs for 9 cars at 20 Hz, given simulated seconds."""

import sys
import time

import numpy as np
from highway_env.road.road import Road, RoadNetwork
from highway_env.vehicle.behavior import IDMVehicle

STEP = 0.05
CARS = 9


def main(seconds: float) -> None:
    network = RoadNetwork.straight_road_network(lanes=4, length=40 * seconds)
    road = Road(network=network, np_random=np.random.RandomState(1))
    for _ in range(CARS):
        road.vehicles.append(IDMVehicle.create_random(road, speed=20))
    began = time.perf_counter()
    for _ in range(round(seconds / STEP)):
        road.act()
        road.step(STEP)
    print(time.perf_counter() - began)


if __name__ == "__main__":
    main(float(sys.argv[1]))
