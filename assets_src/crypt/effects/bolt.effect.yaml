emitters:
  - {count: 24, speed: 0, lifetime: 0.04, size: [0.13, 0.04], glow: 1, colors: [[8, 5, 2, 1], [5, 1.4, 0.2, 0.6]]}
