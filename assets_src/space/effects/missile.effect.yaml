emitters:
  - {count: 28, direction: [0, 0, -1], spread: 1, speed: 1, lifetime: 36, size: [1.6, 2.6], stretch: 1.5, glow: 0.7,
     colors: [[9, 8, 7, 1], [1.6, 0.9, 0.5, 0.7], [0.4, 0.4, 0.6, 0.4], [0.2, 0.3, 0.5, 0]]}
