# Thrown up along the front of a quake.
emitters:
  - {preset: smoke, emission: burst, count: 3, radius: 1.5, spread: 25, speed: 20, variation: 0.6, drag: 4, lifetime: 1.1, size: [6, 9],
     colors: [[0.3, 0.17, 0.07, 1], [0.45, 0.3, 0.16, 0.7], [0.6, 0.5, 0.38, 0]]}
  - {emission: burst, blend: alpha, count: 6, radius: 2, spread: 25, speed: 15, variation: 0.5, acceleration: [0, -24, 0], lifetime: 1.1, size: 1.2,
     colors: [[0.08, 0.05, 0.03, 1]]}
