sultanaPolicy: 1
model: walk.onnx
period: 0.02
joints: [left_hip, left_knee, right_hip, right_knee]
defaultPose: [0.4, -0.8, 0.4, -0.8]
observations:
  - {term: angularVelocity, scale: 0.25}
  - {term: projectedGravity}
  - {term: command}
  - {term: jointPositions}
  - {term: jointVelocities, scale: 0.05, history: 3}
  - {term: lastAction}
history:
  layout: byTerm
  order: oldestFirst
action:
  kind: position
  kp: 25
  kd: 0.5
  scale: 0.25
