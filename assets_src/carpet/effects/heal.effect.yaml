emitters:
  - {count: 40, radius: 1.3, speed: 1.6, spread: 10, lifetime: 0.9, swirl: 0.3, variation: 0.4, size: [0.22, 0.08], blend: alpha, glow: 0.8,
     colors: [[0.4, 3, 0.8, 0], [0.5, 3, 0.9, 1], [0.2, 2, 0.5, 1], [0.2, 2, 0.5, 0]]}
