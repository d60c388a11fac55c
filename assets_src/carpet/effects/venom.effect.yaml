# What enemies shoot. It is white, for each breed to tint, and covers the bright sky behind it.
emitters:
  - {preset: fire, count: 18, blend: alpha, radius: 0.15, spread: 180, lifetime: 0.25, size: [2, 0.5], glow: 0.6,
     colors: [[3, 3, 3, 1], [1.2, 1.2, 1.2, 0.9], [0.4, 0.4, 0.4, 0.7], [0.1, 0.1, 0.1, 0]]}
