# About 3 m in radius.
emitters:
  - {like: smoke, emission: burst, count: 7, radius: 1, spread: 180, speed: 3, drag: 2, acceleration: [0, 1, 0], lifetime: 1.5, size: [2.5, 4],
     colors: [[0.1, 0.06, 0.04, 0], [0.08, 0.07, 0.06, 0.6], [0.2, 0.2, 0.2, 0.3], [0.3, 0.3, 0.3, 0]]}
  - {like: explosion, count: 16, radius: 0.8, size: 3.2, lifetime: 0.7, blend: alpha,
     colors: [[6, 4, 1.4, 1], [3.5, 1, 0.12, 0.9], [1.2, 0.2, 0.03, 0.7], [0.2, 0.04, 0.01, 0.5]]}
  - {like: sparks, emission: burst, count: 28, spread: 180, speed: 13, acceleration: [0, -5, 0], size: [0.16, 0.06], stretch: 0.06}
