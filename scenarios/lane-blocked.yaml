formatVersion: 1
description: a stalled car blocks the lane, and another comes up in the lane beside it
map: suburb
planner: boss
duration: 90
route: { from: { road: 1, lane: -2, s: 0 }, to: { road: 3, lane: -2, s: 40 } }
ego: { speed: 10, desiredSpeed: 11, sensorRange: 100 }
traffic: { agents: 0 }
town:
  startAt: 45
  actors:
    - id: stalled
      at: { min: 190, max: 240 }
      offset: { min: -0.5, max: 0.4 }
      heading: { min: -0.12, max: 0.12 }
    - id: neighbour
      route: { from: { road: 1, lane: -1, s: 0 }, to: { road: 3, lane: -1, s: 100 } }
      at: { min: 5, max: 45 }
      steps: [{ do: drive, speed: { min: 10.5, max: 13.5 } }]
  events:
    - { name: changes-lane, check: left-lane, side: left, min: 3 }
    - { name: passes, check: passed, actor: stalled, side: left, min: 0.5 }
    - { name: is-back-in-lane, check: left-lane, from: 325, after: passes, min: 0, max: 0.5 }
    - { name: never-reverses, check: reversals, max: 0 }
criteria: { maxAgentCollisions: 0, maxLateralAcceleration: 3, maxStandstill: 15 }
