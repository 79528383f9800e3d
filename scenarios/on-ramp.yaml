formatVersion: 1
description: the ego's lane ends, and the main road is busy
map: on-ramp
duration: 40
ego: { start: ending-lane, speed: 18 }
traffic: { agents: 10, ahead: 100, behind: 80 }
criteria:
  maxAgentCollisions: 0
  maxStandstill: 20
  laneChange: {}
