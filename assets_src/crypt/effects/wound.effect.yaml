emitters:
  - {preset: sparks, emission: burst, count: 20, spread: 90, speed: 4.5, lifetime: 0.55, size: [0.06, 0.02]}
  - {preset: explosion, count: 4, radius: 0.07, size: 0.45, lifetime: 0.2}
