emitters:
  - {preset: smoke, count: 14, radius: 1.5, speed: 5, acceleration: [0.3, 0, 0], lifetime: 7, size: [4, 12], swirl: 1.5,
     colors: [[0.05, 0.05, 0.05, 0.7], [0.12, 0.12, 0.12, 0.45], [0.3, 0.3, 0.3, 0.2], [0.5, 0.5, 0.5, 0]]}
  - {preset: fire, count: 14, radius: 2, speed: 3, lifetime: 1.1, size: [4.5, 1.5], blend: alpha}
