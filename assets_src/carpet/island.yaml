# What every level has: the rules, the land and the palace.
paths:
  tour:
    closed: true
    points: [[0, 36, 45], [62, 40, 5], [55, 48, -85], [-50, 48, -90], [-66, 38, 10]]
  parade:
    closed: true
    points: [[0, 33, 22], [40, 36, -5], [35, 42, -65], [-35, 42, -65], [-42, 34, 0]]

prefabs:
  game:
    entity: game
    properties:
      name: carpet
      menu: {asset: carpet.menu.yaml}
      move-sound: {asset: ../sounds/menu_move.wav}
      accept-sound: {asset: ../sounds/menu_accept.wav}
      win-sound: {asset: ../sounds/win.wav}
      lose-sound: {asset: ../sounds/lose.wav}
      music: {asset: ../sounds/music_carpet.ogg}
      orb: {model: {asset: orb.fbx}, mana: 14, score: 25, pull: 34, seconds: 30}
      chain: {seconds: 7, most: 5} # each kill so soon after the last is worth one more time its score
      cues:
        hit: {effect: {asset: effects/sparks.effect.yaml}, color: "#ffe0a0", scale: 1.6, sound: {asset: ../sounds/hit_body.wav}}
        hurt: {sound: {asset: ../sounds/monster_pain.wav}, pitch: 1.5, volume: 0.7, shake: 0.5}
        parry: {effect: {asset: effects/sparks.effect.yaml}, color: "#40e8ff", scale: 0.6, sound: {asset: ../sounds/hit_metal.wav}}
        bump: {sound: {asset: ../sounds/hit_stone.wav}, pitch: 0.6, shake: 0.3}
        splash: {effect: {asset: effects/splash.effect.yaml}, scale: 1.3}
        pickup: {effect: {asset: effects/sparks.effect.yaml}, color: "#50a0ff", scale: 0.4, sound: {asset: ../sounds/pickup.wav}, volume: 0.6}
        refusal: {sound: {asset: ../sounds/menu_move.wav}, pitch: 0.5}
        warning: {sound: {asset: ../sounds/screech.wav}, pitch: 0.7}
        defeat: {effect: {asset: effects/blast.effect.yaml}, scale: 0.6, sound: {asset: ../sounds/explosion.wav}, shake: 1}
  rider:
    entity: rider
    properties:
      {model: {asset: carpet.fbx}, wind: {asset: ../sounds/wind.ogg},
       health: 100, mana: 100, mana-rate: 6.5, speed: 27, radius: 1.3, ceiling: 130, bounds: 350}
  # The carpet hits what is on collision layer 1, but missiles and the camera pass through it.
  palm: {on-ground: true, model: {file: palm.x, collision-layers: 1, range: 280}}

nodes:
  - {prefab: spells.yaml}
  - {prefab: breeds.yaml}
  # What is on layer 1 shows on the minimap.
  - {name: land, terrain: {file: island.terrain.yaml, layers: [0, 1]}, entity: land, properties: {terrain: {asset: island.terrain.yaml}}}
  - name: sun
    light: {type: directional, direction: [-0.413, -0.766, -0.492], color: "#fff0d8", intensity: 2.1, shadows: map, range: 260, softness: 0.6}

  - name: palace
    position: [0, 18, -30]
    model: {file: palace.fbx, layers: [0, 1]}
    entity: palace
    properties:
      {health: 600, heart: [0, 14, 0], arrival: [0, 17, 38],
       refuge: 55, health-rate: 5, mana-rate: 12, # what it gives a rider who is within `refuge`
       score: 5, # for each point of health that it has left
       fire: {asset: effects/ruin.effect.yaml}}
  - position: [0, 18, -30]
    children:
      - {model: {file: palm.x, collision-layers: 1}, position: [6.7, 0, 25], scale: 1.15, repeat: {count: 12, rotation-step: 30}}

  - prefab: palm
    scatter: {count: 260, area: [600, 600], seed: 1, scale: [0.9, 1.6], slope: [0, 20], elevation: [2, 16],
              exclude: [[0, -30, 34], [-190, 90, 14], [185, 110, 14], [-150, -130, 14], [160, -120, 14], [0, -225, 14], [10, 215, 14]]}
  - model: {file: ../valley/rock_a.x, range: 260}
    on-ground: true
    position: [0, -0.3, 0]
    scatter: {count: 70, area: [620, 620], seed: 2, scale: [1.5, 4.5], elevation: [-2, 5], exclude: [[-190, 90, 14], [185, 110, 14], [10, 215, 14]]}

  - {name: dome, position: [0, 30, -30]}
  - {follow: {path: tour, speed: 5}, look-at-node: dome, camera: {fov: 50, near: 0.5}}
  - name: parade # only behind the title
    children:
      - {follow: {path: parade, speed: 16, start: 300}, scale: 2, model: {file: carpet.fbx, clip: fly}}
      - {follow: {path: parade, speed: 16, start: 278}, scale: 1.4, model: {file: wyvern.fbx, clip: fly}, repeat: {count: 2, step: [4, 5, -6]}}
