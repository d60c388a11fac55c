emitters:
  - {count: 2, speed: 0, lifetime: 1.4, size: [1.6, 2.6], glow: 0.5,
     colors: [[0.2, 1.6, 2, 0], [0.2, 1.6, 2, 0.5], [0.1, 1, 2, 0.3], [0.1, 0.6, 2, 0]]}
