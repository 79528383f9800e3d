formatVersion: 1
description: the conditions of Tables I and II in FELP's paper
map: loop
duration: 300
actuation: ideal
ego: { speed: 20, desiredSpeed: 20 }
speedRules: { curveAcceleration: null, obeyLimits: false }
traffic:
  speed: { min: 16, max: 24 }
  revealDesiredSpeeds: true
felp: { edgeLength: 50, maxLateralAcceleration: 5, driver: { timeGap: 1 } }
criteria:
  maxAgentCollisions: 0
  maxStandstill: 30
