# The column of light over a tower that still stands.
emitters:
  - {count: 14, radius: 0.2, spread: 0, speed: 16, lifetime: 4, size: [2.2, 1.2], stretch: 1.1, position: [0, 9, 0], blend: alpha, glow: 0.4,
     colors: [[2.4, 0.15, 0.3, 0.5], [2, 0.1, 0.3, 0.4], [1.6, 0.1, 0.3, 0.2], [1.2, 0.1, 0.3, 0]]}
