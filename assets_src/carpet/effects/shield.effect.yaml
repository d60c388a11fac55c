emitters:
  - {shape: ring, count: 3, position: [0, 0.3, 0], speed: 0, lifetime: 0.9, size: [3.5, 4], glow: 0.4,
     colors: [[0.2, 0.9, 1, 0], [0.2, 0.9, 1, 0.22], [0.2, 0.9, 1, 0.22], [0.2, 0.9, 1, 0]]}
