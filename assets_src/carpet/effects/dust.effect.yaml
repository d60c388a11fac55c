# Thrown up along the front of a quake.
emitters:
  - {like: smoke, emission: burst, count: 3, radius: 1.5, spread: 25, speed: 9, drag: 2.5, lifetime: 1.1, size: [3.5, 7],
     colors: [[0.45, 0.3, 0.16, 0.9], [0.55, 0.42, 0.27, 0.6], [0.6, 0.5, 0.38, 0]]}
  - {emission: burst, blend: alpha, count: 6, radius: 2, spread: 25, speed: 15, variation: 0.5, acceleration: [0, -24, 0], lifetime: 1.1, size: 0.9,
     colors: [[0.08, 0.05, 0.03, 1]]}
