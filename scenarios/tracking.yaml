formatVersion: 1
description: the urban A* paper's experiment, 777 m or a little more along a smooth path, to measure how closely it is followed
map: winding
planner: urban
duration: 400
actuation: ideal
ego: { speed: 0, desiredSpeed: 11 }
traffic: { agents: 0 }
# A random route is 10 m longer than is asked for.
town: { routeLength: 767 }
criteria:
  maxPathError: 0.3
