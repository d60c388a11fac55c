# The kinds of enemy. Lengths are in metres, and times in seconds.
#   sight, range     how far it notices the rider, and how far it shoots
#   volley           shots in one attack, `pause` apart and after a `wind-up`; `reload` follows
#   lead             how much of the rider's motion it allows for, from 0 to 1
#   orbs, score      what it leaves, and what it is worth
prefabs:
  wyvern:
    entity: breed
    properties:
      title: Wyvern
      model: {asset: wyvern.fbx}
      color: "#ffffff"
      scale: 1.7
      radius: 3.8
      muzzle: [0, 0.3, 2.4]
      health: 45
      speed: 23
      agility: 1.9 # radians a second
      sight: 115
      range: 70
      damage: 7
      volley: 1
      wind-up: 0.4
      pause: 0.15
      reload: 2.2
      lead: 0.7
      orbs: 1
      score: 100
      alarm: {sound: {asset: ../sounds/screech.wav}}
      attack: {sound: {asset: ../sounds/shot_enemy.wav}, pitch: 0.6, volume: 0.6}
      death: {effect: {asset: effects/blast.effect.yaml}, scale: 1.5, sound: {asset: ../sounds/monster_death.wav}, pitch: 1.3}
      missile:
        {speed: 52, size: 0.8, color: "#8cff28", effect: {asset: effects/venom.effect.yaml},
         impact: {effect: {asset: effects/sparks.effect.yaml}, color: "#8cff28", scale: 0.6, sound: {asset: ../sounds/hit_stone.wav}, volume: 0.6}}

nodes:
  - {name: guard, prefab: wyvern}
  - name: raider # flies at the palace, and turns on the rider only when it is hurt
    prefab: wyvern
    properties: {title: Raider, raids: true, color: [1.5, 1.7, 0.5], scale: 2, radius: 4.4, health: 90, speed: 16, damage: 8, volley: 2, orbs: 2, score: 150}
  - name: queen
    prefab: wyvern
    properties:
      {title: The brood queen, is-boss: true, color: [1.1, 0.6, 2.4], scale: 4.2, radius: 8, health: 1700, speed: 27, agility: 1.3,
       sight: 1000, range: 105, damage: 6, volley: 5, pause: 0.1, reload: 2, lead: 0.9, orbs: 6, score: 2000,
       freezes-for: 0.4, # of the spell's time
       alarm: {pitch: 0.5}, death: {scale: 5, pitch: 0.5, shake: 1},
       missile: {speed: 60, size: 1.3, color: "#d050ff", impact: {color: "#d050ff"}}}
  - name: tower
    entity: breed
    properties:
      {title: Tower, is-tower: true, model: {asset: tower.fbx}, color: "#ffffff", scale: 1.5, radius: 11.5, centre: [0, 7.2, 0], muzzle: [0, 12.4, 0],
       health: 950, sight: 145, range: 145, damage: 9, wind-up: 0.8, volley: 3, pause: 0.22, reload: 2, lead: 1, freezes-for: 0.55,
       orbs: 4, score: 500,
       beacon: {asset: effects/beacon.effect.yaml}, ruin: {asset: effects/ruin.effect.yaml},
       alarm: {sound: {asset: ../sounds/spell_shield.wav}, pitch: 0.5},
       attack: {sound: {asset: ../sounds/shot_blaster.wav}, pitch: 0.6},
       death: {effect: {asset: effects/blast.effect.yaml}, scale: 4, sound: {asset: ../sounds/explosion_large.wav}, shake: 0.8},
       missile: {speed: 62, size: 1.1, color: "#ff3050", effect: {asset: effects/venom.effect.yaml},
                 impact: {effect: {asset: effects/sparks.effect.yaml}, color: "#ff3050", scale: 0.8, sound: {asset: ../sounds/hit_stone.wav}}}}
