emitters:
  - {preset: fire, count: 16, radius: 1.5, spread: 180, speed: 4, acceleration: [0, 0, 0], lifetime: 0.45, size: [9, 4]}
