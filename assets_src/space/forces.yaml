# The ships, weapons and rules of kiln-space. A level includes this, and places `forces`, a `player`
# and its stations. Lengths are in metres, times in seconds and angles in degrees.
prefabs:
  player:
    entity: player
    name: player
    properties:
      model: {asset: ../skiff/skiff.fbx}
      scale: 1.5
      muzzle: [2.5, 0.6, 0.6]    # in the model's space; its twin is across X
      engine: [0.77, 0.92, -2.2]
      exhaust: {asset: effects/jet.effect.yaml}
      exhaust-tint: [0.3, 0.7, 1]
      health: 100
      shield: 100
      shield-delay: 2.5          # without a hit, before it charges
      shield-rate: 14
      crash-damage: 0.35         # for each metre a second
      cruise-speed: 40           # with hands off
      speed: 85
      side-speed: 48
      boost-speed: 180
      boost-seconds: 3.5
      agility: 3                 # how fast the velocity follows the controls, a second
      turn-rate: 95              # with a stick pushed all the way
      gun: blaster
      missile: missile
      missiles: 8

  station:
    entity: station
    model: station.fbx
    scale: 1.5
    spin: [0, 7, 0]
    children:
      - entity: reactor
        model: ../valley/crystal.x
        position: [0, 0, 55]
        rotation: [90, 0, 0]
        scale: 11
        repeat: {count: 3, rotation-step: 120}
        children:
          - {position: [0, 0.9, 0], effect: {file: effects/reactor.effect.yaml, range: 1200}}

  # A station that takes longer to crack.
  citadel:
    prefab: station
    scale: 2.1
    spin: [0, -5, 0]
    children:
      - {entity: reactor, model: ../valley/crystal.x, position: [0, 3, 52], scale: 9, repeat: {count: 2, rotation-step: 180}}

  bolt:
    entity: weapon
    properties:
      effect: {asset: effects/bolt.effect.yaml}
      impact: {asset: effects/impact.effect.yaml}
      sound: {asset: ../sounds/shot_enemy.wav}
      tint: [1, 0.16, 0.06]
      rate: 4       # shots a second, from each gun
      speed: 340
      range: 520
      damage: 4
      cone: 14      # how far off the nose it can be aimed
      scatter: 1.3

  raider:
    entity: fighter
    properties:
      model: {asset: raider.x}
      scale: 2.3
      muzzle: [1.5, -0.5, 1.8]
      engine: [0, 0, -1.9]
      exhaust: {asset: effects/trail.effect.yaml}
      exhaust-tint: [1, 0.35, 0.08]
      health: 20
      speed: 72
      turn-rate: 70
      gun: raider-gun
      attack-range: 400
      evade-range: 60
      evade-seconds: 3
      burst-seconds: 0.75
      rest-seconds: 2.5
      share: 6      # of a wave, against the shares of the other breeds
      score: 100

  forces:
    children:
      - entity: game
        properties:
          name: space
          menu: {asset: space.menu.yaml}
          music: {asset: ../sounds/music_space.ogg}
          move-sound: {asset: ../sounds/menu_move.wav}
          accept-sound: {asset: ../sounds/menu_accept.wav}
          win-sound: {asset: ../sounds/win.wav}
          lose-sound: {asset: ../sounds/lose.wav}

      - name: waves
        entity: waves
        properties:
          size: 20
          first-seconds: 2
          seconds: 30
          launch-rate: 4
          guns: 2          # how many fighters may be firing at once,
          more-guns: 0.5   # and how many more with each wave

      - name: scoring
        entity: scoring
        properties:
          chain-seconds: 4 # a kill within this of the last raises the multiplier
          most-chain: 8
          par-seconds: 360
          second-score: 200
          hull-score: 100

      - name: station-rules
        entity: station-rules
        properties:
          gun: cannon
          dock: [0, 46, 0] # where it launches and fires from; its twin is across Y
          attack-range: 480
          reactor-health: 140
          reactor-score: 250
          score: 1000
          fuse-seconds: 3.5
          blast-range: 380 # for fighters
          danger-range: 190 # for the player
          blast-damage: 60

      - {name: raider, prefab: raider}
      - name: ace
        prefab: raider
        properties: {tint: [0.5, 1.1, 1.8], exhaust-tint: [0.8, 0.25, 1], scale: 2, speed: 105, turn-rate: 100,
                     evade-seconds: 2, share: 2, first-wave: 2, score: 200}
      - name: brute
        prefab: raider
        properties: {tint: [1.5, 1.3, 0.5], exhaust-tint: [1, 0.7, 0.1], scale: 3.8, health: 70, speed: 55, turn-rate: 50,
                     gun: brute-gun, burst-seconds: 1.2, share: 1, first-wave: 3, score: 300}

      - {name: raider-gun, prefab: bolt}
      - {name: brute-gun, prefab: bolt, properties: {tint: [1, 0.5, 0.05], damage: 7, speed: 280}}
      - name: cannon
        prefab: bolt
        properties: {effect: {asset: effects/plasma.effect.yaml}, sound: {asset: ../sounds/spell_fire.wav},
                     tint: [1, 0.15, 0.7], rate: 1.2, speed: 210, range: 640, damage: 16, scatter: 0.4}
      - name: blaster
        prefab: bolt
        properties: {sound: {asset: ../sounds/shot.wav}, tint: [0.12, 0.65, 1], speed: 700, range: 620, damage: 10,
                     cone: 5, scatter: 0.1}
      - name: missile
        prefab: bolt
        properties:
          effect: {asset: effects/missile.effect.yaml}
          sound: {asset: ../sounds/spell_fire.wav}
          tint: [1, 0.75, 0.4]
          rate: 1.5
          speed: 270
          range: 1000
          damage: 70
          cone: 24    # within which anything can be locked
          scatter: 8
          homing: 260 # degrees a second
          blast: 45

      - name: Hull repaired
        entity: supply
        properties: {effect: {asset: effects/supply.effect.yaml}, sound: {asset: ../sounds/spell_heal.wav},
                     tint: [0.2, 1, 0.4], chance: 0.14, hull: 20, seconds: 25, pull-range: 170}
      - name: Missiles
        entity: supply
        properties: {effect: {asset: effects/supply.effect.yaml}, sound: {asset: ../sounds/pickup.wav},
                     tint: [1, 0.7, 0.15], chance: 0.14, missiles: 2, seconds: 25, pull-range: 170}

      - name: cues
        entity: cues
        properties:
          explosion: {effect: {asset: effects/explosion.effect.yaml}, sound: {asset: ../sounds/explosion.wav},
                      flash: [900, 420, 120], loud-within: 130}
          station-blast: {effect: {asset: effects/meltdown.effect.yaml}, sound: {asset: ../sounds/explosion_large.wav},
                          flash: [240000, 150000, 70000], loud-within: 600}
          shield-hit: {effect: {asset: effects/shield.effect.yaml}, sound: {asset: ../sounds/hit_body.wav}}
          hull-hit: {effect: {asset: effects/sparks.effect.yaml}, sound: {asset: ../sounds/hit_metal.wav}, loud-within: 180}
          rock-hit: {effect: {asset: effects/sparks.effect.yaml}, sound: {asset: ../sounds/hit_stone.wav}, loud-within: 50}
          fire: {effect: {asset: effects/fire.effect.yaml}}
          engine: {sound: {asset: ../sounds/engine.ogg}}
          alarm: {sound: {asset: ../sounds/spell_teleport.wav}}
