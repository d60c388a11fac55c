emitters:
  - {count: 10, position: [0, 0.3, 0], radius: 0.35, speed: 0.45, lifetime: 1.8, variation: 0.5, size: [0.06, 0.02], glow: 1,
     colors: [[3, 2.6, 1.4, 0], [3, 2.6, 1.4, 1], [2, 1.4, 0.5, 0]]}
