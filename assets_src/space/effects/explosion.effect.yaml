emitters:
  - {preset: explosion, count: 14, radius: 3.6, size: 15, lifetime: 0.9}
  - {preset: sparks, emission: burst, count: 26, spread: 180, speed: 60, drag: 1.6, acceleration: [0, 0, 0], lifetime: 1.1,
     size: [0.9, 0.4], stretch: 0.08}
