emitters:
  - {emission: burst, shape: ring, count: 2, speed: 0, variation: 0.4, lifetime: 0.6, size: [7, 1], glow: 0.6, colors: [[1.6, 0.5, 3, 0.9], [1, 0.3, 3, 0]]}
  - {emission: burst, count: 70, radius: 2.2, spread: 5, speed: 5, variation: 0.7, lifetime: 1.1, size: [0.16, 0.05], stretch: 0.1, blend: alpha, glow: 1,
     colors: [[2.4, 0.9, 4, 1], [1.2, 0.3, 3, 1], [1, 0.3, 3, 0]]}
