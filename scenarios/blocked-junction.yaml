formatVersion: 1
description: a crash blocks the way through a junction, and the lattice planner finds one round it
map: suburb
planner: boss
duration: 300
ego: { speed: 8, desiredSpeed: 11, sensorRange: 60 }
traffic: { agents: 0 }
town:
  routeLength: 180
  site: { from: 70, to: 140, junction: 102, width: { min: 10 } }
  actors:
    - id: wreck
      at: { min: 99, max: 101 }
      offset: { min: -0.6, max: 0.2 }
      heading: { min: 0.5, max: 1.1 }
    - id: other-wreck
      at: { min: 106.5, max: 109 }
      offset: { min: 1.8, max: 3 }
      heading: { min: -1.3, max: -0.6 }
  events:
    - { name: stops, check: stopped, actor: wreck }
    - { name: recovers, check: decision, text: recover, after: stops, min: 2 }
    - { name: leaves-its-lane, check: left-lane, from: 88, to: 120, min: 3 }
    - { name: keeps-to-its-route, check: rerouted, max: 0 }
    - { name: is-back-in-lane, check: left-lane, from: 160, after: leaves-its-lane, min: 0, max: 0.5 }
criteria:
  # Cars that stand in a junction get 20 s to move on, and its lights may have two cycles of four phases.
  maxStandstill: 120
