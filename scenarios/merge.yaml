formatVersion: 1
description: Fig. 5 of FELP's paper, a merge into a gap that only a yielding follower opens
map: loop
duration: 10
ego: { speed: 15, desiredSpeed: 20 }
traffic: { agents: 0, revealDesiredSpeeds: true }
actors:
  - { id: leader, lane: 0, ahead: 20, speed: 15 }
  - { id: target-leader, lane: 1, ahead: 20, speed: 20 }
  - { id: target-follower, lane: 1, ahead: -20, speed: 20 }
felp:
  edgeLength: 50
  maxLateralAcceleration: 5
  # The gap costs the follower about 3.8 m/s², far more than FELP asks of anyone by default.
  maxInducedBrake: 6
  # With the default, the gap is too short for an ego of over 5 m.
  followerReaction: 0.5
  driver: { timeGap: 1 }
criteria:
  maxAgentCollisions: 0
  laneChange: { side: right, within: 4 }
