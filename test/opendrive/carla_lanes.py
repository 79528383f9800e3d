"""Prints, as JSON, what CARLA's own reader makes of an OpenDRIVE file, in the file's right-handed frame."""

import json
import math
import sys
from pathlib import Path

import carla


def lane_of(waypoint: carla.Waypoint) -> list[object]:
    return [str(waypoint.road_id), waypoint.section_id, waypoint.lane_id]


def point_of(waypoint: carla.Waypoint) -> dict[str, object]:
    place, turn = waypoint.transform.location, waypoint.transform.rotation
    numbers = {
        "s": waypoint.s,
        "x": place.x,
        "y": -place.y,
        "z": place.z,
        "heading": -math.radians(turn.yaw),
        "width": waypoint.lane_width,
    }
    return {"lane": lane_of(waypoint), **{key: None if math.isnan(n) else n for key, n in numbers.items()}}


def signal_of(landmark: carla.Landmark) -> dict[str, object]:
    lanes = [lane for first, last in landmark.get_lane_validities() for lane in range(first, last + 1)]
    return {"id": landmark.id, "road": str(landmark.road_id), "lanes": lanes}


town = carla.Map("map", Path(sys.argv[1]).read_text(encoding="utf-8-sig"))
points = [point_of(waypoint) for waypoint in town.generate_waypoints(2.0)]
links = [[lane_of(start), lane_of(end)] for start, end in town.get_topology()]
signals = [signal_of(landmark) for landmark in town.get_all_landmarks_of_type("1000001")]
print(json.dumps({"points": points, "links": links, "signals": signals}))
