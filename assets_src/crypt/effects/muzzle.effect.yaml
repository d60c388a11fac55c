emitters:
  - {preset: explosion, count: 5, radius: 0.025, size: 0.3, lifetime: 0.08}
