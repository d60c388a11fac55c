# A missile's flame, whose trail comes of its speed. The game scales it to the missile.
emitters:
  - {preset: smoke, count: 10, lit: false, radius: 0.3, speed: 0.5, spread: 180, lifetime: 0.3, size: [1.2, 2], colors: [[0.3, 0.08, 0, 0], [0.2, 0.08, 0.03, 0.35], [0.2, 0.2, 0.2, 0]]}
  - {preset: fire, count: 22, blend: alpha, radius: 0.15, spread: 180, lifetime: 0.14, size: [2, 0.7], glow: 0.6,
     colors: [[5, 3.2, 0.9, 1], [3.5, 0.9, 0.08, 0.9], [1.6, 0.2, 0.02, 0.7], [0.5, 0.04, 0, 0]]}
