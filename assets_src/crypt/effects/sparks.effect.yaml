emitters:
  - {preset: sparks, emission: burst, count: 14, spread: 70, lifetime: 0.5}
  - {preset: smoke, emission: burst, count: 3, radius: 0.05, speed: 0.6, spread: 40, lifetime: 0.9, size: [0.15, 0.7]}
