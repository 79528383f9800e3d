formatVersion: 1
description: a narrow street whose corners are tighter than the car can follow on the lane's centre
map: sharp-turn
planner: urban
duration: 90
route:
  from: { road: "1", lane: -1, s: 5 }
  to: { road: "1", lane: -1, s: 165 }
ego: { speed: 6, desiredSpeed: 8, sensorRange: 80 }
traffic: { agents: 0 }
town:
  startAt: { min: 0, max: 45 }
  actors:
    # It narrows the way out of the first corner.
    - id: parked-car
      kind: static
      length: 4.5
      width: 1.8
      at: { min: 84, max: 100 }
      lane: opposite
      offset: { min: 0.2, max: 0.6 }
  events:
    - { name: turns-right, check: turned, side: right, from: 55, to: 100, min: 1.4 }
    - { name: leaves-centre-line, check: left-lane, from: 62, to: 84, min: 0.5 }
    - { name: turns-left, check: turned, side: left, from: 102, to: 150, min: 1.4, after: turns-right }
    - { name: never-reverses, check: reversed, max: 0 }
criteria:
  maxStandstill: 10
  maxLateralAcceleration: 4
