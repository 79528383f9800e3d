formatVersion: 1
description: twenty hours on Town04 among jams and drivers who do not fit the planner's model

groups:
  - name: rough-highway
    scenario: rough-highway
    set: { map: Town04, duration: 1800 }
    grid:
      seed: { from: 1, to: 40 }
    figures: [atFaultCollisions, collisions, fallbacks, laneChanges, speed.mean, acceleration.min]
