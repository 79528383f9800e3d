formatVersion: 1
description: Tables I and II of FELP's paper, an hour on Town04 for each of three seeds

scenario: highway-paper
set: { map: Town04, duration: 3600 }
figures:
  [jerk.p1, jerk.p99, acceleration.p1, acceleration.p99, speed.p1, speed.p99, headway.p1, headway.p99, inducedBrake.p99, planningMs.mean]

groups:
  - name: table-1
    description: The four planners among 8 agents.
    grid:
      planner: [stlp, felp, c-felp, r-felp]
      seed: { from: 1, to: 3 }
    published:
      - where: { planner: stlp }
        figures: { jerk.p1: -10, jerk.p99: 10, acceleration.p1: -4, acceleration.p99: 1, speed.p1: 16.7, speed.p99: 20, headway.p1: 1.15, headway.p99: 4.7, inducedBrake.p99: 2, planningMs.mean: 1631 }
      - where: { planner: felp }
        figures: { jerk.p1: -0.43, jerk.p99: 0.51, acceleration.p1: -0.52, acceleration.p99: 0.54, speed.p1: 15.45, speed.p99: 20, headway.p1: 1.23, headway.p99: 4.75, inducedBrake.p99: 3.04, planningMs.mean: 276 }
      - where: { planner: c-felp }
        figures: { jerk.p1: -0.36, jerk.p99: 0.36, acceleration.p1: -0.41, acceleration.p99: 0.38, speed.p1: 16.04, speed.p99: 20, headway.p1: 1.29, headway.p99: 4.8, inducedBrake.p99: 3.04, planningMs.mean: 153 }
      - where: { planner: r-felp }
        figures: { jerk.p1: -0.35, jerk.p99: 0.38, acceleration.p1: -0.41, acceleration.p99: 0.34, speed.p1: 15.95, speed.p99: 20, headway.p1: 1.26, headway.p99: 4.75, inducedBrake.p99: 1.79, planningMs.mean: 232 }

  - name: table-2
    description: FELP at three densities.
    grid:
      traffic.agents: [4, 8, 12]
      seed: { from: 1, to: 3 }
    published:
      - where: { traffic.agents: 4 }
        figures: { jerk.p1: -0.00287, jerk.p99: 0, acceleration.p1: 0, acceleration.p99: 0.00828, speed.p1: 19.92, speed.p99: 20, headway.p1: 1.8, headway.p99: 4.8, inducedBrake.p99: 1.35, planningMs.mean: 239 }
      - where: { traffic.agents: 8 }
        figures: { jerk.p1: -0.43, jerk.p99: 0.51, acceleration.p1: -0.52, acceleration.p99: 0.54, speed.p1: 15.45, speed.p99: 20, headway.p1: 1.23, headway.p99: 4.75, inducedBrake.p99: 3.04, planningMs.mean: 276 }
      - where: { traffic.agents: 12 }
        figures: { jerk.p1: -0.5, jerk.p99: 0.61, acceleration.p1: -0.6, acceleration.p99: 0.54, speed.p1: 15.18, speed.p99: 20, headway.p1: 1.21, headway.p99: 4.78, inducedBrake.p99: 2.62, planningMs.mean: 317 }
