formatVersion: 1
description: a random route of 500 m or more through a town's junctions, among agents
map: town
planner: urban
duration: 600
ego: { speed: 0, desiredSpeed: 10, sensorRange: 100 }
traffic:
  agents: 10
  speed: { min: 7, max: 11 }
  timeGap: { min: 1, max: 1.6 }
  standstillGap: { min: 2, max: 3 }
town: { routeLength: 500 }
criteria:
  maxAtFaultCollisions: 0
  maxAgentCollisions: 0
  # Two cycles of a junction with four phases, for a car that misses a green.
  maxStandstill: 120
