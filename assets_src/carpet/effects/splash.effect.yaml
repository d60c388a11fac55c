emitters:
  - {emission: burst, shape: puff, blend: alpha, count: 18, radius: 0.7, spread: 22, speed: 9, variation: 0.6, acceleration: [0, -12, 0],
     lifetime: 1.3, size: [0.9, 2], colors: [[0.9, 0.97, 1, 0.9], [0.9, 0.97, 1, 0.6], [0.8, 0.9, 1, 0]]}
