emitters:
  - {preset: explosion, delay: 3, count: 24, radius: 0.7, size: 3.5, lifetime: 0.6}
  - {preset: sparks, emission: burst, delay: 3, count: 220, spread: 180, speed: 16, variation: 0.25, drag: 1.5, acceleration: [0, -3, 0],
     lifetime: 2.6, size: [0.3, 0.12], stretch: 0.1}
