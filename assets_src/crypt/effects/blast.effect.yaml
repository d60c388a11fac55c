emitters:
  - {preset: explosion, count: 16, radius: 0.6, size: 2, lifetime: 0.55}
  - {preset: sparks, emission: burst, count: 70, spread: 180, speed: 12, lifetime: 1, size: [0.07, 0.03]}
  - {preset: smoke, emission: burst, count: 5, radius: 0.7, spread: 90, delay: 0.15, lifetime: 1.8, size: [1, 2.2]}
