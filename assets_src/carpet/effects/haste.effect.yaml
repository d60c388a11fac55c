# Motes that rush past the rider, and a wake from each back corner of the carpet.
emitters:
  - {count: 50, position: [0, 0, 9], radius: 5, direction: [0, 0, -1], spread: 0, speed: 40, lifetime: 0.36, size: 0.09,
     colors: [[2, 2, 2, 0], [2, 2, 2, 0.8], [2, 2, 2, 0.8], [2, 2, 2, 0]]}
  - {count: 40, position: [0.8, 0, -1.3], direction: [0, 0, -1], spread: 2, speed: 12, lifetime: 0.25, size: [0.3, 0.1], blend: alpha, glow: 0.6,
     colors: [[3, 2, 0.4, 0.8], [2.4, 1, 0.1, 0]]}
  - {count: 40, position: [-0.8, 0, -1.3], direction: [0, 0, -1], spread: 2, speed: 12, lifetime: 0.25, size: [0.3, 0.1], blend: alpha, glow: 0.6,
     colors: [[3, 2, 0.4, 0.8], [2.4, 1, 0.1, 0]]}
