emitters:
  - {count: 2, speed: 0, lifetime: 0.5, size: [6, 4], glow: 1, colors: [[5, 5, 5, 1]]}
  - {shape: ring, count: 2, speed: 0, lifetime: 1, size: [5, 15], glow: 0.6, colors: [[3, 3, 3, 1], [1, 1, 1, 0]]}
