formatVersion: 1
description: Boss's on-road scenarios and the journey, on twenty seeds each
grid:
  seed: { from: 1, to: 20 }
figures: [simulatedSeconds, acceleration.min, lateralAcceleration.max]
groups:
  - { name: lane-blocked, scenario: lane-blocked }
  - { name: u-turn, scenario: u-turn }
  - { name: three-point-turn, scenario: three-point-turn }
  - { name: wrong-way, scenario: wrong-way }
  - { name: blocked-junction, scenario: blocked-junction }
  - { name: journey, scenario: journey }
