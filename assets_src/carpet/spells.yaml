# The nine spells. A node's name says which it is. Lengths are in metres, and times in seconds.
#   cost, cooldown   the mana that it takes, and the wait before it can be cast again
#   power            its damage, unless a comment says otherwise
#   cast             what is seen and heard as it is cast; `aura` shows while it lasts
nodes:
  - name: fireball
    entity: spell
    properties:
      {title: Fireball, hint: Follows the marked enemy, icon: {asset: spells/fireball.png},
       cost: 1, cooldown: 0.28, power: 11, reach: 140,
       missile: {speed: 85, homing: 2.5, size: 0.7, burst: 3, color: "#ffffff",
                 effect: {asset: effects/fireball.effect.yaml},
                 impact: {effect: {asset: effects/blast.effect.yaml}, scale: 0.7, sound: {asset: ../sounds/explosion.wav}, volume: 0.4}},
       cast: {sound: {asset: ../sounds/spell_fire.wav}, volume: 0.4}}
  - name: lightning
    entity: spell
    properties:
      {title: Lightning, hint: Leaps from one enemy to the next, icon: {asset: spells/lightning.png},
       cost: 16, cooldown: 1.6, power: 34, reach: 110,
       leaps: 4, radius: 45, # of each leap
       aura: {asset: effects/bolt.effect.yaml},
       cast: {sound: {asset: ../sounds/spell_lightning.wav}}}
  - name: meteor
    entity: spell
    properties:
      {title: Meteor, hint: Falls where you aim and levels all around, icon: {asset: spells/meteor.png},
       cost: 38, cooldown: 8, power: 150, reach: 140,
       missile: {speed: 75, size: 4, burst: 22, color: "#ffffff",
                 effect: {asset: effects/fireball.effect.yaml},
                 impact: {effect: {asset: effects/blast.effect.yaml}, scale: 5, sound: {asset: ../sounds/explosion_large.wav}, shake: 0.7}},
       cast: {sound: {asset: ../sounds/spell_fire.wav}, pitch: 0.5}}
  - name: frost
    entity: spell
    properties:
      {title: Frost, hint: Freezes all that is near. Ice takes double damage, icon: {asset: spells/frost.png},
       cost: 22, cooldown: 9, reach: 60, seconds: 4,
       power: 2, # multiplies the damage to what is frozen
       aura: {asset: effects/ice.effect.yaml},
       cast: {effect: {asset: effects/frost.effect.yaml}, scale: 60, sound: {asset: ../sounds/spell_frost.wav}}}
  - name: quake
    entity: spell
    properties:
      {title: Quake, hint: Fly close to a tower and shake it down, icon: {asset: spells/quake.png},
       cost: 26, cooldown: 6, power: 170, reach: 48, seconds: 0.9,
       aura: {asset: effects/dust.effect.yaml},
       cast: {sound: {asset: ../sounds/explosion_large.wav}, pitch: 0.55, shake: 0.8}}
  - name: heal
    entity: spell
    properties:
      {title: Heal, hint: Mends your wounds over a few seconds, icon: {asset: spells/heal.png},
       cost: 25, cooldown: 10, seconds: 3,
       power: 45, # health in all
       aura: {asset: effects/heal.effect.yaml},
       cast: {sound: {asset: ../sounds/spell_heal.wav}}}
  - name: shield
    entity: spell
    properties:
      {title: Shield, hint: Sends shots back where they came from, icon: {asset: spells/shield.png},
       cost: 20, cooldown: 13, seconds: 5,
       power: 2, # multiplies the damage of a shot that it turns back
       aura: {asset: effects/shield.effect.yaml},
       cast: {sound: {asset: ../sounds/spell_shield.wav}}}
  - name: haste
    entity: spell
    properties:
      {title: Haste, hint: Fly and cast faster, icon: {asset: spells/haste.png},
       cost: 12, cooldown: 11, seconds: 6,
       power: 1.8, # multiplies speed, and how fast the other spells recover
       aura: {asset: effects/haste.effect.yaml},
       cast: {sound: {asset: ../sounds/spell_haste.wav}}}
  - name: teleport
    entity: spell
    properties:
      {title: Teleport, hint: Home to the palace. From there it takes you back, icon: {asset: spells/teleport.png},
       cost: 15, cooldown: 4,
       cast: {effect: {asset: effects/teleport.effect.yaml}, sound: {asset: ../sounds/spell_teleport.wav}}}
