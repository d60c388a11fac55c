# One stroke of lightning: a single particle, drawn out along +Z.
emitters:
  - {emission: burst, count: 1, direction: [0, 0, 1], spread: 0, speed: 1, stretch: 1.3, size: 3, blend: alpha, colors: [[0.25, 0.35, 2, 0.45]]}
  - {emission: burst, count: 1, direction: [0, 0, 1], spread: 0, speed: 1, stretch: 1.3, size: 0.9, glow: 1, colors: [[4, 5, 8, 1]]}
