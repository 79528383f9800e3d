formatVersion: 1
description: a first sweep, of FELP in light and dense traffic at three speeds
scenario: highway
set: { duration: 20 }
grid:
  traffic.agents: [4, 12]
  speed: { keys: [ego.speed, ego.desiredSpeed], values: [15, 20, 25] }
  seed: { from: 1, to: 2 }
figures: [speed.mean, jerk.p1, jerk.p99, laneChanges]
