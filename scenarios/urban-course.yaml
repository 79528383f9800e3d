formatVersion: 1
description: the urban A* paper's 750 m, with a left turn, a chicane, a pedestrian and a wrong-way driver
map: urban-course
planner: urban
duration: 240
route:
  from: { road: "1", lane: -1, s: 5 }
  to: { road: "2", lane: -1, s: 645 }
ego: { speed: 0, desiredSpeed: 11, sensorRange: 80 }
traffic: { agents: 0 }
town:
  startAt: { min: 0, max: 6 }
  actors:
    - id: priority-car
      route:
        from: { road: "2", lane: 1, s: 50 }
        to: { road: "3", lane: 1, s: 10 }
      at: { min: 0, max: 8 }
      steps:
        - { when: { egoPast: { min: 48, max: 56 } }, do: drive, speed: { min: 8, max: 10 } }
    - id: oncoming-car
      route:
        from: { road: "2", lane: 1, s: 100 }
        to: { road: "3", lane: 1, s: 100 }
      steps:
        - { when: { egoPast: { min: 100, max: 125 } }, do: drive, speed: { min: 7, max: 10 } }
    - { id: right-obstacle, kind: static, length: 4, width: 2, at: { min: 225, max: 230 }, offset: { min: -0.4, max: 0.1 } }
    - id: left-obstacle
      kind: static
      length: 4
      width: 2
      at: { min: 245, max: 250 }
      lane: opposite
      offset: { min: -0.2, max: 0.3 }
    - id: pedestrian
      kind: pedestrian
      at: { min: 400, max: 460 }
      offset: -2.8
      heading: 1.57
      steps:
        - when: { egoWithin: { min: 16, max: 18 } }
          do: walk
          speed: { min: 2.5, max: 3.5 }
          distance: { min: 2.3, max: 3 }
    - id: wrong-way-driver
      at: { min: 650, max: 690 }
      offset: { min: -0.2, max: 0.2 }
      steps:
        - when: { egoWithin: { min: 85, max: 110 } }
          do: wrong-way
          speed: { min: 4, max: 7 }
          haltGap: { min: 1.2, max: 2 }
  events:
    - { name: gives-way, check: gave-way, actor: priority-car }
    - { name: turns-left, check: turned, side: left, from: 80, to: 130, min: 1.4 }
    - { name: enters-chicane, check: passed, actor: right-obstacle, side: left, min: 0.2 }
    - { name: leaves-chicane, check: passed, actor: left-obstacle, side: right, min: 0.2, after: enters-chicane }
    - { name: brakes-hard, check: braked, actor: pedestrian, min: 4.5 }
    - { name: stops-for-pedestrian, check: stopped, actor: pedestrian, after: brakes-hard }
    - { name: evades-pedestrian, check: passed, actor: pedestrian, min: 0.4, after: stops-for-pedestrian }
    - { name: stops-for-driver, check: stopped, actor: wrong-way-driver }
    - { name: reverses, check: reversed, actor: wrong-way-driver, min: 1, after: stops-for-driver }
    - { name: passes-driver, check: passed, actor: wrong-way-driver, min: 0.2, after: reverses }
criteria:
  maxStandstill: 20
  maxLateralAcceleration: 4
