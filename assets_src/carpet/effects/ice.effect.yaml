# What clings to a frozen enemy, 1 m in radius.
emitters:
  - {shape: puff, blend: alpha, count: 7, radius: 0.5, speed: 0, lifetime: 2, size: 1.2,
     colors: [[0.5, 0.9, 1.5, 0], [0.5, 0.9, 1.5, 0.4], [0.5, 0.9, 1.5, 0.4], [0.5, 0.9, 1.5, 0]]}
  - {count: 24, radius: 0.9, direction: [0, -1, 0], speed: 0.5, lifetime: 0.8, size: [0.12, 0.04], glow: 1,
     colors: [[2, 3, 4, 0], [2, 3, 4, 1], [1, 2, 4, 0]]}
