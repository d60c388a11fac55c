# White, to be tinted.
emitters:
  - {preset: explosion, count: 4, radius: 0.25, size: 2.4, lifetime: 0.25, colors: [[3, 3, 3, 0.8]]}
  - {preset: sparks, emission: burst, count: 20, spread: 180, speed: 10, drag: 3, acceleration: [0, -3, 0], lifetime: 0.55, size: [0.16, 0.05],
     blend: alpha, colors: [[4, 4, 4, 1], [2, 2, 2, 1], [1, 1, 1, 0]]}
