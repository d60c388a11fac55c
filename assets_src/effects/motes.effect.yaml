emitters:
  - {count: 40, radius: 1.1, speed: 0.35, lifetime: 5, swirl: 0.4, variation: 0.5, size: [0.07, 0.03], glow: 1,
     colors: [[0.3, 2.5, 3, 0], [0.4, 3, 3.6, 1], [0.3, 2, 3, 1], [0.2, 1, 3, 0]]}
