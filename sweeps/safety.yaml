formatVersion: 1
description: UN R157's cut-ins, cut-outs and braking leaders, and openpilot's longitudinal manoeuvres

# Every case runs twice: as the planner likes, and held to its lane so that braking alone must do.
grid:
  felp.changeLanes: [true, false]
set:
  traffic: { agents: 0, speedNoise: 0 }
figures: [collisions, acceleration.min]

groups:
  - name: cut-in
    description: R157 4.4. Only a cut-in that its rule calls unavoidable may end in a collision.
    scenario:
      duration: 20
      actors:
        - id: cutting-in
          lane: 1
          ahead: 34.7
          manner: blind
          script: [{ do: cut-in, side: left }]
      criteria: { maxCollisions: null, maxAvoidableCollisions: 0 }
    grid:
      speeds:
        cases:
          20 behind 10 km/h: { ego.speed: 5.56, ego.desiredSpeed: 5.56, actors.0.speed: 2.78 }
          30 behind 20 km/h: { ego.speed: 8.33, ego.desiredSpeed: 8.33, actors.0.speed: 5.56 }
          30 behind 10 km/h: { ego.speed: 8.33, ego.desiredSpeed: 8.33, actors.0.speed: 2.78 }
          40 behind 30 km/h: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 8.33 }
          40 behind 20 km/h: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 5.56 }
          40 behind 10 km/h: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 2.78 }
          50 behind 40 km/h: { ego.speed: 13.89, ego.desiredSpeed: 13.89, actors.0.speed: 11.11 }
          50 behind 30 km/h: { ego.speed: 13.89, ego.desiredSpeed: 13.89, actors.0.speed: 8.33 }
          50 behind 20 km/h: { ego.speed: 13.89, ego.desiredSpeed: 13.89, actors.0.speed: 5.56 }
          50 behind 10 km/h: { ego.speed: 13.89, ego.desiredSpeed: 13.89, actors.0.speed: 2.78 }
          60 behind 50 km/h: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 13.89 }
          60 behind 40 km/h: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 11.11 }
          60 behind 30 km/h: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 8.33 }
          60 behind 20 km/h: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 5.56 }
          60 behind 10 km/h: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 2.78 }
      # Bumper gaps of 0 to 60 m.
      actors.0.ahead: [4.7, 9.7, 14.7, 24.7, 34.7, 49.7, 64.7]
      # Sideways speeds that peak at 0.5, 1, 2 and 3 m/s.
      actors.0.script.0.duration: [13.1, 6.56, 3.28, 2.19]
      then:
        cases:
          brakes: { actors.0.script.1: { do: brake, deceleration: 3 } }
          holds its speed: {}
          speeds up: { actors.0.script.1: { do: accelerate, acceleration: 3, toSpeed: 16.67 } }
    by: [then, felp.changeLanes]
    heatMap: [actors.0.ahead, speeds]

  - name: cut-out
    description: R157 4.5. The leader swerves round a pedestrian whom it was hiding.
    scenario:
      duration: 20
      ego: { sensorOcclusion: true }
      actors:
        - { id: leader, ahead: 38, manner: blind, script: [{ do: cut-in, side: right }] }
        - { id: pedestrian, kind: pedestrian, ahead: 90 }
    grid:
      # The leader is 2 s ahead, and swerves this far before the pedestrian.
      approach:
        cases:
          20 km/h, 20 m: { ego.speed: 5.56, ego.desiredSpeed: 5.56, actors.0.speed: 5.56, actors.0.ahead: 15.8, actors.1.ahead: 38.4 }
          20 km/h, 35 m: { ego.speed: 5.56, ego.desiredSpeed: 5.56, actors.0.speed: 5.56, actors.0.ahead: 15.8, actors.1.ahead: 53.4 }
          20 km/h, 50 m: { ego.speed: 5.56, ego.desiredSpeed: 5.56, actors.0.speed: 5.56, actors.0.ahead: 15.8, actors.1.ahead: 68.4 }
          40 km/h, 20 m: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 11.11, actors.0.ahead: 26.9, actors.1.ahead: 49.5 }
          40 km/h, 35 m: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 11.11, actors.0.ahead: 26.9, actors.1.ahead: 64.5 }
          40 km/h, 50 m: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 11.11, actors.0.ahead: 26.9, actors.1.ahead: 79.5 }
          60 km/h, 20 m: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 16.67, actors.0.ahead: 38.0, actors.1.ahead: 60.6 }
          60 km/h, 35 m: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 16.67, actors.0.ahead: 38.0, actors.1.ahead: 75.6 }
          60 km/h, 50 m: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 16.67, actors.0.ahead: 38.0, actors.1.ahead: 90.6 }
      actors.0.script.0.duration: [6.56, 3.28, 2.19]
    by: [felp.changeLanes]

  - name: braking
    description: R157 4.3. The leader, 2 s ahead, brakes to a stop.
    scenario:
      duration: 22
      actors:
        - { id: leader, ahead: 38, script: [{ at: 1, do: brake, deceleration: 9.81 }] }
    grid:
      speed:
        cases:
          5 km/h: { ego.speed: 1.39, ego.desiredSpeed: 1.39, actors.0.speed: 1.39, actors.0.ahead: 7.5 }
          20 km/h: { ego.speed: 5.56, ego.desiredSpeed: 5.56, actors.0.speed: 5.56, actors.0.ahead: 15.8 }
          40 km/h: { ego.speed: 11.11, ego.desiredSpeed: 11.11, actors.0.speed: 11.11, actors.0.ahead: 26.9 }
          60 km/h: { ego.speed: 16.67, ego.desiredSpeed: 16.67, actors.0.speed: 16.67, actors.0.ahead: 38.0 }
      actors.0.script.0.deceleration: [1, 3, 6, 10]
      road:
        cases:
          straight: {}
          220 m to the left: { route.from: { road: "1", lane: -2, s: 240 } }
          220 m to the right: { route.from: { road: "1", lane: 2, s: 500 } }
          400 m to the left: { route.from: { road: "1", lane: -2, s: 1400 } }
          400 m to the right: { route.from: { road: "1", lane: 2, s: 1550 } }
    by: [felp.changeLanes]

  - name: longitudinal
    description: openpilot's manoeuvres. It calls a gap of 0.4 m a crash, so the leader is that much longer at each end.
    scenario:
      duration: 30
      ego: { speed: 20, desiredSpeed: 20 }
      speedRules: { curveAcceleration: null }
      actors:
        - { id: leader, ahead: 39.7, speed: 20, length: 5.5 }
    grid:
      manoeuvre:
        cases:
          stopped car at 120 m: { ego.speed: 25, ego.desiredSpeed: 25, actors.0.ahead: 124.7, actors.0.speed: 0 }
          stopped car at 90 m: { actors.0.ahead: 94.7, actors.0.speed: 0 }
          leader brakes at 1: { actors.0.script: [{ at: 1, do: brake, deceleration: 1 }] }
          leader brakes at 2: { actors.0.script: [{ at: 1, do: brake, deceleration: 2 }] }
          leader brakes at 3: { actors.0.script: [{ at: 1, do: brake, deceleration: 3 }] }
          cut-in at 50 m:
            actors.0: { id: leader, lane: 1, ahead: 54.7, speed: 15, length: 5.5, script: [{ do: cut-in, side: left }] }
    by: [manoeuvre]
