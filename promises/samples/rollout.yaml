sultanaRollout: 1
script:
  - { seconds: 2, command: [ 0.5, 0, 0 ], ramp: 1 }
  - { seconds: 2, command: [ 0.3, 0, 0.6 ] }
pushes:
  - { time: 3, velocity: [ 0, 0.5, 0 ] }
randomPushes:
  speed: 0.3
  every: 2
terrain: 0.03
friction: 0.8
seed: 7
restart: true
