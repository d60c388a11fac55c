emitters:
  - {preset: smoke, count: 56, radius: 0.4, speed: 2.4, drag: 0.15, acceleration: [0.3, 0.05, -0.05], lifetime: 13, size: [1.8, 10], swirl: 1.2,
     colors: [[0.25, 0.22, 0.2, 0.55], [0.45, 0.42, 0.4, 0.36], [0.6, 0.58, 0.56, 0.16], [0.7, 0.7, 0.7, 0]]}
  - {preset: sparks, count: 16, radius: 0.5, speed: 4, spread: 18, acceleration: [0.6, 0, 0], lifetime: 2.5, swirl: 0.5, size: [0.07, 0.03]}
