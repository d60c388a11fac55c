emitters:
  - {count: 9, direction: [0, 0, -1], spread: 2, speed: 12, lifetime: 0.15, variation: 0.15, size: [0.75, 0.25], glow: 0.6,
     colors: [[5, 4, 4, 0.9], [2, 2, 3, 0.7], [1, 1, 2, 0.4], [0.5, 0.5, 2, 0]]}
