scenario: { planner: ./cruise.js, duration: 2, traffic: { agents: 0 } }
grid:
  road:
    cases:
      clear: {}
      blocked: { actors: [{ id: parked, ahead: 20 }] }
mayFail: [{ where: { road: blocked } }]
