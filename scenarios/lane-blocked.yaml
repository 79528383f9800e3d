formatVersion: 1
description: a stalled car blocks the lane, and another comes up in the lane beside it
map: suburb
planner: boss
duration: 240
ego: { speed: 10, desiredSpeed: 11, sensorRange: 100 }
traffic: { agents: 0 }
town:
  routeLength: 310
  site: { from: 130, to: 270, lanes: 2 }
  startAt: 45
  actors:
    - id: stalled
      at: { min: 190, max: 220 }
      offset: { min: -0.5, max: 0.4 }
      heading: { min: -0.12, max: 0.12 }
    - id: neighbour
      lane: passing
      at: { min: 5, max: 45 }
      steps: [{ do: drive, speed: { min: 10.5, max: 13.5 } }]
  events:
    - { name: changes-lane, check: left-lane, min: 3 }
    - { name: passes, check: passed, actor: stalled, min: 0.5 }
    - { name: is-back-in-lane, check: left-lane, from: 295, after: passes, min: 0, max: 0.5 }
    - { name: does-not-dither, check: stopped, actor: stalled, min: 0, max: 15 }
    - { name: never-reverses, check: reversals, max: 0 }
criteria: { maxAgentCollisions: 0, maxLateralAcceleration: 3 }
