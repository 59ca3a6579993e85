sultanaPolicy: 1
model: policy.onnx
period: 0.0025
timeStep: 0.0025
joints: []
observations:
  - {term: ballbotError}
action:
  kind: torque
  at: ballbotWheels
target:
  lead: [0, 0, 0]
  reach: [2, 2, 1.5]
