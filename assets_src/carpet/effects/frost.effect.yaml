# A shell of ice that flies out to 1 m: the game scales it to the spell's reach.
emitters:
  - {emission: burst, count: 260, spread: 180, speed: 3, drag: 3, variation: 0.3, lifetime: 1, size: [0.004, 0.016], stretch: 0.06, blend: alpha, glow: 0.5,
     colors: [[1.6, 2.6, 3.4, 1], [0.8, 1.8, 3, 1], [0.6, 1.2, 2, 0]]}
  - {emission: burst, shape: ring, count: 1, speed: 0, lifetime: 0.35, size: [0.02, 0.35], colors: [[0.8, 1.6, 2.6, 0.8], [0.4, 1, 2, 0]]}
