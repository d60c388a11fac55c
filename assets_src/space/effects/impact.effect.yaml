emitters:
  - {emission: burst, count: 1, speed: 0, lifetime: 0.14, size: [7, 3], glow: 1, colors: [[8, 8, 8, 1], [3, 3, 3, 0]]}
  - {preset: sparks, emission: burst, count: 10, spread: 75, speed: 45, drag: 3, acceleration: [0, 0, 0], lifetime: 0.4,
     size: [0.9, 0.4], stretch: 0.05, colors: [[12, 12, 12, 1], [4, 4, 4, 0]]}
