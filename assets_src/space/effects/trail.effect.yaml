emitters:
  - {count: 7, direction: [0, 0, -1], spread: 0, speed: 30, lifetime: 0.3, size: [1.5, 0.4], stretch: 0.08, glow: 0.8,
     colors: [[6, 6, 6, 1], [3, 3, 3, 0.7], [2, 2, 2, 0.4], [1, 1, 1, 0]]}
