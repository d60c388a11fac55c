emitters:
  - {preset: fire, count: 20, radius: 0.04, lifetime: 0.2, size: [0.34, 0.1], colors: [[5, 3, 1, 1], [2.6, 0.8, 0.1, 0.7], [0.5, 0.04, 0, 0]]}
  - {preset: sparks, count: 14, spread: 180, speed: 1.5, lifetime: 0.4}
