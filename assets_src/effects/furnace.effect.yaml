emitters:
  - {preset: fire, count: 60, radius: 0.5, size: [1, 0.3], direction: [0, 1, 0.3], lifetime: 0.9}
  - {preset: sparks, count: 30, radius: 0.4, direction: [0, 0.8, 1], speed: 4.5, spread: 30, acceleration: [0, -3, 0], lifetime: 1.5}
