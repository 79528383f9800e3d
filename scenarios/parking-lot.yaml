formatVersion: 1
description: into a lot, past a moving car, into a spot between cars that are seen late, and out again
map: suburb
planner: boss
duration: 240
ego:
  speed: 4
  desiredSpeed: 4
  sensorRange: 20
traffic:
  agents: 0
town:
  criteria: { arrive: false, maxNeedlessReversing: null }
lot:
  leave: true
criteria:
  maxAgentCollisions: 0
  maxStandstill: 30
