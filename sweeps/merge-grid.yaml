formatVersion: 1
description: the merge over gaps, speeds and followers who may not yield, for the four highway planners

groups:
  - name: merge
    scenario: merge
    grid:
      planner: [felp, c-felp, r-felp, stlp]
      # m from the ego to the follower in the target lane, centre to centre.
      actors.2.ahead: [-8, -12, -16, -20, -25, -30, -40, -50]
      target speed: { keys: [actors.1.speed, actors.2.speed], values: [16, 18, 20, 22, 25] }
      follower:
        cases:
          yields: {}
          yields late: { actors.2.reactionTime: 0.75 }
          does not yield: { actors.2.manner: unyielding, actors.2.reactionTime: 0.75 }
    by: [planner]
    figures: [collisions, inducedBrake.max]
    heatMap: [actors.2.ahead, target speed]
    # Letting a gap go is allowed. Only a collision fails the sweep.
    mayFail: [{ criteria: [lane-change] }]
