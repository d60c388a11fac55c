# A shot trails along -Z at a metre a second, so its lifetime is its length. The weapon tints it.
emitters:
  - {count: 10, direction: [0, 0, -1], spread: 0, speed: 1, lifetime: 12, size: [1.1, 0.5], stretch: 2.4, glow: 1,
     colors: [[14, 14, 14, 1], [6, 6, 6, 1], [3, 3, 3, 0.8], [2, 2, 2, 0.2]]}
