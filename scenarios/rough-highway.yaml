formatVersion: 1
description: jams, and drivers who weave, react late and do not yield, seen late and through noise
map: loop
duration: 300
ego:
  sensorLatency: 0.2
  sensorNoise: { position: 0.2, speed: 0.3, heading: 0.01 }
traffic:
  agents: 12
  speed: { min: 18, max: 30 }
  reactionTime: { min: 0.3, max: 1 }
  unyielding: 0.3
  laneChanging: 0.6
  jams: { every: 120, duration: 20 }
criteria:
  maxCollisions: null
  maxAtFaultCollisions: 0
