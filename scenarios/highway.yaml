formatVersion: 1
description: real driving among random traffic, slowing for bends and limits
map: loop
duration: 300
criteria:
  maxAgentCollisions: 0
  maxStandstill: 30
  maxLateralAcceleration: 4
  maxPathError: 0.3
