formatVersion: 1
description: on-ramp, highway, exit, town, and into a parking spot, with a planner for each
map: journey
planner: auto
duration: 600
route: { from: { road: 3, lane: -1, s: 20 }, to: { road: 10, lane: -1, s: 58 } }
ego: { speed: 16, desiredSpeed: 25, sensorRange: 120 }
traffic:
  agents: 10
  speed: { min: 20, max: 26 }
  timeGap: { min: 1, max: 1.6 }
  standstillGap: { min: 2, max: 3 }
town:
  events:
    - { name: felp-drives-the-highway, check: decision, text: "highway:", from: 200, to: 1100, min: 25 }
    - { name: urban-drives-the-streets, check: decision, text: "streets:", after: felp-drives-the-highway, min: 20 }
    - { name: lattice-drives-the-lot, check: decision, text: "lot:", after: urban-drives-the-streets, min: 5 }
    - { name: leaves-the-highway-without-stopping, check: stopped, from: 1100, to: 1330, max: 0 }
lot: {}
criteria: { maxAgentCollisions: 0 }
