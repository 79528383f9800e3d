formatVersion: 1
description: a street too narrow for a U-turn is closed, so the car turns in three moves and finds another way
map: suburb
planner: boss
duration: 480
ego: { speed: 6, desiredSpeed: 11, sensorRange: 60 }
traffic: { agents: 0 }
town:
  routeLength: 160
  site: { to: 125, width: { min: 8, max: 11 }, detour: 1500 }
  actors:
    - id: barrier
      kind: static
      length: 0.6
      at: { min: 70, max: 120 }
      lane: all
      heading: { min: -0.1, max: 0.1 }
  events:
    - { name: stops, check: stopped, actor: barrier, max: 15 }
    - { name: reverses-once, check: reversals, after: stops, min: 1, max: 1 }
    - { name: turns-round, check: turned-round, actor: barrier, after: reverses-once }
    - { name: takes-another-road, check: rerouted, after: turns-round, min: 150 }
