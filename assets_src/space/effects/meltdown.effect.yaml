emitters:
  - {preset: explosion, count: 22, radius: 38, size: 120, lifetime: 2}
  - {emission: burst, shape: ring, count: 1, speed: 0, lifetime: 0.9, size: [80, 760], glow: 0.5,
     colors: [[2, 2.6, 3, 0.9], [0.5, 1.2, 2.4, 0.5], [0.2, 0.4, 1.5, 0]]}
  - {preset: sparks, emission: burst, count: 160, radius: 50, spread: 180, speed: 300, drag: 0.9, acceleration: [0, 0, 0],
     lifetime: 2.8, size: [5, 2], stretch: 0.14}
