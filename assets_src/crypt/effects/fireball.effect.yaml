emitters:
  - {preset: fire, count: 16, radius: 0.04, lifetime: 0.22, size: [0.5, 0.12], glow: 0.8,
     colors: [[2, 5, 1.5, 1], [0.3, 2.6, 0.4, 0.7], [0.05, 1.1, 0.3, 0.5], [0, 0.3, 0.1, 0]]}
