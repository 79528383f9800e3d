formatVersion: 1
description: the urban A* paper's 777 m along a smooth reference path, to measure how closely it is followed
map: winding
planner: urban
duration: 180
actuation: ideal
route:
  from: { road: "1", lane: -1, s: 10 }
  to: { road: "1", lane: -1, s: 787 }
ego: { speed: 0, desiredSpeed: 11 }
traffic: { agents: 0 }
town: {}
criteria:
  maxPathError: 0.1
