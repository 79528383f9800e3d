formatVersion: 1
description: a car comes the wrong way and yields to nobody, so the ego pulls onto the shoulder until it has gone by
map: suburb
planner: boss
duration: 180
ego: { speed: 8, desiredSpeed: 11, sensorRange: 120 }
traffic: { agents: 0 }
town:
  routeLength: 235
  site: { from: 20, to: 170, shoulder: 2.8 }
  actors:
    - id: reckless
      at: { min: 180, max: 220 }
      offset: { min: -0.4, max: 0.4 }
      steps:
        - { do: wrong-way, when: { time: { min: 0, max: 3 } }, speed: { min: 7, max: 13 } }
        - { do: vanish, when: { egoPast: 170 } }
  events:
    - { name: stands-off-the-road, check: pulled-off, actor: reckless }
    - { name: does-not-dither, check: stopped, from: 20, to: 170, max: 15 }
    - { name: is-back-in-lane, check: left-lane, from: 200, after: stands-off-the-road, min: 0, max: 0.5 }
criteria:
  # The shoulder's width.
  maxOffRoad: 3
  maxLateralAcceleration: 3.5
