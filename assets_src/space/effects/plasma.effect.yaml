emitters:
  - {count: 7, direction: [0, 0, -1], spread: 0, speed: 1, lifetime: 10, size: [4.2, 1], stretch: 1.5, glow: 1,
     colors: [[10, 10, 10, 1], [3, 3, 3, 0.8], [2, 2, 2, 0.5], [1, 1, 1, 0.1]]}
