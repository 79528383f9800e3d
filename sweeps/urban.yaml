formatVersion: 1
description: the urban planner's scenarios on twenty seeds each, and its tracking with each expansion added
grid:
  seed: { from: 1, to: 20 }
figures: [simulatedSeconds, pathError.mean]
groups:
  - { name: urban-course, scenario: urban-course }
  - { name: sharp-turn, scenario: sharp-turn }
  - { name: tracking-plain, scenario: tracking, set: { urban: { oneShot: false, purePursuit: false } } }
  - { name: tracking-one-shot, scenario: tracking, set: { urban: { purePursuit: false } } }
  - { name: tracking-both, scenario: tracking }
