version: 1

rules:
  - match: sky/dusk_sky.jpg
    as: cubemap
    size: 512

  # They have no sky of their own, so they reflect whichever one they are shown under.
  - match: [warden, skiff, blaster]
    materials:
      "*": {reflection: 0.15}
