emitters:
  - {preset: sparks, emission: burst, count: 24, radius: 1.5, spread: 180, speed: 22, drag: 2, acceleration: [0, 0, 0],
     lifetime: 0.45, size: [0.25, 0.1]}
