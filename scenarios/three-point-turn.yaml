formatVersion: 1
description: a street too narrow for a U-turn is closed, so the car turns in three moves and finds another way
map: suburb
planner: boss
duration: 240
route: { from: { road: 4, lane: -1, s: 50 }, to: { road: 3, lane: -2, s: 60 } }
ego: { speed: 6, desiredSpeed: 11, sensorRange: 60 }
traffic: { agents: 0 }
town:
  actors:
    - id: barrier
      kind: static
      length: 0.6
      width: 10.1
      at: { min: 70, max: 140 }
      offset: 2.625
      heading: { min: -0.1, max: 0.1 }
  events:
    - { name: stops, check: stopped, actor: barrier }
    - { name: reverses-once, check: reversals, after: stops, min: 1, max: 1 }
    - { name: turns-round, check: turned-round, actor: barrier, after: reverses-once }
    - { name: takes-another-road, check: rerouted, after: turns-round, min: 150 }
criteria: { maxStandstill: 15 }
