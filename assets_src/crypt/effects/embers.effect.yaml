# Where a monster rises, and where it falls.
emitters:
  - {preset: fire, emission: burst, count: 14, position: [0, 0.3, 0], radius: 0.5, speed: 1.8, lifetime: 0.9, size: [0.8, 0.2]}
  - {preset: sparks, emission: burst, count: 40, radius: 0.5, spread: 35, speed: 5, acceleration: [0, -2, 0], lifetime: 1.4, swirl: 0.3}
  - {preset: smoke, emission: burst, count: 4, position: [0, 0.5, 0], radius: 0.4, lifetime: 1.8, size: [0.6, 1.5]}
