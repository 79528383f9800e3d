formatVersion: 1
description: the parking lot on twenty seeds
grid:
  seed: { from: 1, to: 20 }
figures: [simulatedSeconds, fallbacks, planningMs.p50, planningMs.p99]
groups:
  - { name: parking-lot, scenario: parking-lot }
