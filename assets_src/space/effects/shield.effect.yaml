emitters:
  - {emission: burst, shape: ring, count: 1, speed: 0, lifetime: 0.22, size: [8.5, 10], glow: 0.4,
     colors: [[0.2, 0.7, 1.6, 0.45], [0.1, 0.4, 1.2, 0]]}
