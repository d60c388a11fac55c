emitters:
  - {preset: sparks, count: 10, position: [0, 0.82, 0], speed: 1.8, acceleration: [0, -4, 0], lifetime: 0.5, size: [0.03, 0.012]}
