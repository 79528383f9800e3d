formatVersion: 1
description: the avenue is closed, so the car makes a U-turn and finds another way to its checkpoint
map: suburb
planner: boss
duration: 240
route: { from: { road: 2, lane: -2, s: 5 }, to: { road: 3, lane: -2, s: 80 } }
ego: { speed: 8, desiredSpeed: 11, sensorRange: 60 }
traffic: { agents: 0 }
town:
  via: [{ road: 3, lane: -2, s: 20 }]
  actors:
    - id: barrier
      kind: static
      length: 0.6
      width: 13.6
      at: { min: 80, max: 150 }
      offset: 5.25
      heading: { min: -0.1, max: 0.1 }
  events:
    - { name: stops, check: stopped, actor: barrier }
    - { name: turns-round, check: turned-round, actor: barrier, after: stops }
    - { name: in-one-sweep, check: reversals, max: 0 }
    - { name: takes-another-road, check: rerouted, after: turns-round, min: 150 }
criteria: { maxStandstill: 15 }
