formatVersion: 1
description: the avenue is closed, so the car makes a U-turn and finds another way to its checkpoint
map: suburb
planner: boss
duration: 480
ego: { speed: 8, desiredSpeed: 11, sensorRange: 60 }
traffic: { agents: 0 }
town:
  routeLength: 200
  site: { to: 125, width: { min: 13.5 }, detour: 1500, checkpoint: 40 }
  actors:
    - id: barrier
      kind: static
      length: 0.6
      at: { min: 70, max: 120 }
      lane: all
      heading: { min: -0.1, max: 0.1 }
  events:
    - { name: stops, check: stopped, actor: barrier, max: 15 }
    - { name: turns-round, check: turned-round, actor: barrier, after: stops }
    - { name: in-one-sweep, check: reversals, max: 0 }
    - { name: takes-another-road, check: rerouted, after: turns-round, min: 150 }
