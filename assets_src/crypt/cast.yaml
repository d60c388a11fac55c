# Weapons, monsters and things to pick up. Lengths are metres, times seconds and angles degrees.
prefabs:
  weapon: {entity: weapon}
  missile:
    entity: weapon
    properties: {impact: {asset: effects/sparks.effect.yaml}, impact-sound: {asset: ../sounds/hit_stone.wav}}
  explosive:
    entity: weapon
    properties:
      impact: {asset: effects/blast.effect.yaml}
      impact-sound: {asset: ../sounds/explosion.wav}
      light: [5, 2.2, 0.6]
  fireball:
    prefab: missile
    properties:
      trail: {asset: effects/fireball.effect.yaml}
      sound: {asset: ../sounds/spell_fire.wav}
      light: [0.8, 3, 0.7]

  cinder:
    entity: breed
    properties:
      model: {asset: cinder/cinder.md5mesh}
      stride: 3.6 # the speed that its clip `run` shows
      clips: {asset: clips/walk.md5anim}
      walk-stride: 1.125
      head: head
      pelvis: pelvis
      legs: [{hip: hip.l, knee: knee.l, ankle: foot.l}, {hip: hip.r, knee: knee.r, ankle: foot.r}]
      weak-joint: head
      holds: [{joint: grip.r, model: {asset: axe.x}}]
      sight-sound: {asset: ../sounds/monster_sight.wav}
      pain-sound: {asset: ../sounds/monster_pain.wav}
      death-sound: {asset: ../sounds/monster_death.wav}
      step-sound: {asset: ../sounds/footstep.wav}
      wound-sound: {asset: ../sounds/hit_body.wav}
      wound: {asset: effects/wound.effect.yaml}
      embers: {asset: effects/embers.effect.yaml}

  # Where several breeds are named, each round draws one.
  reaver: {entity: monster, properties: {breed: reaver}}
  imp: {entity: monster, properties: {breed: imp}}
  hexer: {entity: monster, properties: {breed: hexer}}
  any-monster: {entity: monster, properties: {breed: reaver imp hexer}}

  pickup: {entity: pickup, properties: {sound: {asset: ../sounds/pickup.wav}, effect: {asset: effects/glint.effect.yaml}}}
  flask: {prefab: pickup, properties: {model: {asset: health.fbx}, scale: 1.3, health: 40, text: +40 health}}
  shells: {prefab: pickup, properties: {model: {asset: ammunition.fbx}, scale: 1.3, bombs: 3, text: +3 bombs}}
  relic:
    prefab: pickup
    properties: {model: {asset: ../valley/pot_brass.fbx}, tint: [3, 2.4, 1.2], relic: true, score: 500, text: A relic! +500}
  key:
    prefab: pickup
    properties: {model: {asset: key.fbx}, scale: 2, score: 250, sound: {asset: ../sounds/pickup_key.wav}, light: [1, 2.6, 3]}

  crate:
    entity: crate
    properties: {model: {asset: ../valley/crate.x}, mass: 20, sound: {asset: ../sounds/hit_stone.wav}}
  powder:
    prefab: crate
    properties: {tint: [2.6, 0.45, 0.3], explodes: powder, fuse: {asset: effects/fuse.effect.yaml}}
  stack:
    children:
      - {prefab: crate, position: [-0.45, 0, 0], repeat: {count: 2, step: [0.9, 0, 0.08]}}
      - {prefab: crate, position: [0, 0.8, 0], rotation: 14}

nodes:
  - name: bolt
    prefab: missile
    properties:
      damage: 12
      interval: 0.2
      speed: 60
      kick: 0.3
      light: [0.7, 0.4, 0.12]
      trail: {asset: effects/bolt.effect.yaml}
      sound: {asset: ../sounds/shot_blaster.wav}
  - name: bomb
    prefab: explosive
    properties:
      damage: 110
      blast: 4.2
      cost: 1
      interval: 0.7
      speed: 20
      gravity: 9
      kick: 1
      trail: {asset: effects/bomb.effect.yaml}
      sound: {asset: ../sounds/spell_fire.wav}
  - {name: powder, prefab: explosive, properties: {damage: 150, blast: 5, impact-sound: {asset: ../sounds/explosion_large.wav}}}
  - {name: claws, prefab: weapon, properties: {damage: 7, reach: 1.7, interval: 0.3, sound: {asset: ../sounds/swing.wav}}}
  - {name: axe, prefab: weapon, properties: {damage: 13, reach: 2.2, interval: 0.4, sound: {asset: ../sounds/swing.wav}}}
  - {name: great-axe, prefab: weapon, properties: {damage: 24, reach: 3.1, interval: 0.6, sound: {asset: ../sounds/swing.wav}}}
  - {name: hex, prefab: fireball, properties: {damage: 11, speed: 12, interval: 1.5}}
  - {name: volley, prefab: fireball, properties: {damage: 10, speed: 11, interval: 2.6, count: 5, fan: 13}}

  # `poise` is the damage that makes it stagger. An attack starts `within` that distance, and
  # strikes at the event of its clip.
  - name: reaver
    prefab: cinder
    properties:
      health: 84
      poise: 36
      speed: 4.2
      score: 100
      attacks: [{weapon: axe, clip: attack, within: 2.9, lunge: 4, pace: 1.1}]
  - name: imp
    prefab: cinder
    properties:
      scale: 0.66
      tint: [1.7, 1.3, 0.5]
      health: 36
      poise: 20
      speed: 5.8
      score: 60
      holds: []
      attacks: [{weapon: claws, clip: attack, within: 2.6, lunge: 5.5, pace: 1.5}]
  - name: hexer
    prefab: cinder
    properties:
      tint: [0.35, 1.5, 1.2]
      health: 60
      poise: 24
      speed: 2.8
      keeps-away: 10
      score: 150
      holds: [{joint: grip.r, model: {asset: ../blaster/blaster.x}}]
      attacks: [{weapon: hex, clip: shoot, within: 20, muzzle: [-0.41, 1.5, 1.43]}]
  - name: king
    prefab: cinder
    properties:
      title: The Cinder King
      scale: 1.55
      tint: [1.5, 0.9, 0.8]
      health: 1300
      poise: 260
      speed: 3.7
      score: 2000
      holds: [{joint: grip.r, model: {asset: axe.x}}, {joint: grip.l, model: {asset: axe.x}}]
      attacks:
        - {weapon: great-axe, clip: attack, within: 4.2, lunge: 5}
        - {weapon: volley, clip: shoot, within: 22, muzzle: [-0.41, 1.3, 1.2]}
