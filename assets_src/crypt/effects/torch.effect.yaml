emitters:
  - {preset: fire, count: 12, radius: 0.05, speed: 0.35, lifetime: 0.55, size: [0.32, 0.08], swirl: 0.04}
  - {preset: smoke, count: 4, position: [0, 0.4, 0], radius: 0.04, speed: 0.5, lifetime: 2, size: [0.15, 0.55]}
