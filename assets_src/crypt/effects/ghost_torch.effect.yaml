emitters:
  - {preset: fire, count: 12, radius: 0.05, speed: 0.35, lifetime: 0.55, size: [0.32, 0.08], swirl: 0.04,
     colors: [[0.8, 3, 2, 0], [0.2, 2.4, 1.2, 0.7], [0.03, 1.1, 0.7, 0.5], [0, 0.3, 0.3, 0]]}
