# About 3 m in radius.
emitters:
  - {preset: smoke, emission: burst, count: 7, radius: 1, spread: 180, speed: 3, drag: 2, acceleration: [0, 1, 0], lifetime: 1.5, size: [2.5, 4],
     colors: [[0.1, 0.06, 0.04, 0], [0.08, 0.07, 0.06, 0.6], [0.2, 0.2, 0.2, 0.3], [0.3, 0.3, 0.3, 0]]}
  - {preset: explosion, count: 20, radius: 0.75, size: 3.4, variation: 0.65, lifetime: 0.9, blend: alpha,
     colors: [[5, 3.2, 0.6, 1], [2.2, 0.55, 0.02, 1], [0.6, 0.07, 0, 1], [0.04, 0.02, 0.01, 1]]}
  - {preset: sparks, emission: burst, count: 28, spread: 180, speed: 13, acceleration: [0, -5, 0], size: [0.16, 0.06], stretch: 0.06}
