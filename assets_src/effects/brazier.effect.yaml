emitters:
  - {preset: smoke, count: 14, position: [0, 0.7, 0], lifetime: 3.5, size: [0.4, 1.5], acceleration: [0.15, 0, 0],
     colors: [[0.1, 0.1, 0.1, 0], [0.15, 0.14, 0.13, 0.25], [0.3, 0.3, 0.3, 0.12], [0.4, 0.4, 0.4, 0]]}
  - {preset: fire, radius: 0.22}
  - {preset: sparks, count: 12, radius: 0.2, speed: 1.6, spread: 25, acceleration: [0.2, 0.3, 0], lifetime: 2, swirl: 0.3, size: [0.025, 0.012]}
