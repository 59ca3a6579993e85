sultanaPolicy: 1
model: policy.onnx
period: 0.005
timeStep: 0.0025
joints:
  [
    FL_abduction,
    FL_flexion,
    FL_knee,
    FR_abduction,
    FR_flexion,
    FR_knee,
    RL_abduction,
    RL_flexion,
    RL_knee,
    RR_abduction,
    RR_flexion,
    RR_knee
  ]
defaultPose: [0, 0.70276, -1.351349, 0, 0.70276, -1.351349, 0, 0.70276, -1.351349, 0, 0.70276, -1.351349]
startHeight: 0.3838
commandRanges:
  forward: [-0.621, 0.621]
  left: [-0.291, 0.291]
  yawRate: [-0.809, 0.809]
observations:
  - {term: swingPhase}
  - {term: leggedError}
action:
  kind: contactForces
  feet: [FL_foot, FR_foot, RL_foot, RR_foot]
  soles:
    - {center: [0, 0, 0], radius: 0.025}
    - {center: [0, 0, 0], radius: 0.025}
    - {center: [0, 0, 0], radius: 0.025}
    - {center: [0, 0, 0], radius: 0.025}
  kd: 0.277631
  accelerationGain: 45.501376
  wholeBody:
    friction: 0.5
    swingKd: 0.555262
  gait:
    - {duration: 0.237, swing: [FR_foot, RL_foot]}
    - {duration: 0.237, swing: [FL_foot, RR_foot]}
target:
  lead: [0.396, 0.396, 0.198]
  reach: [0.345, 0.154, 0.52]
physics:
  groundFriction: 0.8
