# The level of kiln-crypt. North is -Z. examples/crypt/README.md explains the entities.
#
#                  throne
#                    |
#     ossuary ---- nave ---- stores
#                    |
#                  porch
include: [kit.yaml, cast.yaml]

ambient: {color: [0.08, 0.1, 0.18], +y: [0.11, 0.14, 0.25], -y: [0.08, 0.07, 0.1], +x: [0.06, 0.08, 0.16], -x: [0.06, 0.08, 0.16]}
fog: {density: 0.022, start: 4, color: "#0e1222"}
tone-mapping: filmic
exposure: 0.3
ambient-occlusion: {min: [-42.5, -2, -42.5], max: [38.5, 10, 38.5], cell-size: 1, distance: 2.5, rays: 24}

nodes:
  - prefab: cast.yaml
  - entity: game
    properties:
      name: crypt
      title: The Cinder Crypt
      text: Find two keys, slay the king, and carry his Heart back to this gate.
      menu: {asset: crypt.menu.yaml}
      music: {asset: ../sounds/music_crypt.ogg}
      move-sound: {asset: ../sounds/menu_move.wav}
      accept-sound: {asset: ../sounds/menu_accept.wav}
      win-sound: {asset: ../sounds/win.wav}
      lose-sound: {asset: ../sounds/lose.wav}
      chain-seconds: 4 # a kill this soon after the last raises the multiplier
      longest-chain: 5
      par-seconds: 360
      score-a-second: 20 # under par
      score-a-health: 10
  - {name: title, position: [1, 1.1, -26.2], look-at: [-1.9, 2, -31], camera: {fov: 50}}

  - entity: player
    position: [0, 0, 28]
    rotation: 180
    properties:
      health: 100
      speed: 5.6
      jump: 5.6
      dash: {speed: 16, interval: 1.1, sound: {asset: ../sounds/swing.wav}}
      bombs: 3
      most-bombs: 9
      weapons: [bolt, bomb]
      weak-spot: 2.5 # times the damage
      model: {asset: ../blaster/blaster.x}
      grip: [-0.44, -0.62, 0.76] # left, up and ahead of the eye
      muzzle: [0, 0.19, 0.5]
      lantern: [1.1, 0.95, 0.8]
      flash: {asset: effects/muzzle.effect.yaml}
      step-sound: {asset: ../sounds/footstep.wav}
      hurt-sound: {asset: ../sounds/hit_body.wav}
      empty-sound: {asset: ../sounds/hit_metal.wav}

  # The HUD leads to the first of these that is not done, and the last one wins.
  - {entity: objective, position: [-39, -2, 0], properties: {text: Find the key in the ossuary, done-by: bone-key}}
  - {entity: objective, position: [36, 4, 0], properties: {text: Find the key in the stores, done-by: ash-key}}
  - {entity: objective, position: [0, 0, -27], properties: {text: Slay the Cinder King, done-by: king}}
  - {entity: objective, position: [0, 2, -40], properties: {text: Take the Heart of the Kiln, done-by: heart}}
  - {entity: objective, position: [0, 1, 36], properties: {text: Run for the gate!, done-by: daylight, seconds: 35}}

  - {prefab: door, position: [0, 0, 30], properties: {needs: heart, text: The gate opens only for the Heart}}
  - {prefab: door, position: [0, 0, 18]}
  - {prefab: doorway, position: [0, 0, 10]}
  - {prefab: door, position: [-10, 0, 0], rotation: 90}
  - {prefab: doorway, position: [-22, -2, 0], rotation: 90}
  - {prefab: door, position: [10, 0, 0], rotation: 90}
  - {prefab: doorway, position: [22, 2, 0], rotation: 90}
  - {prefab: door, position: [0, 0, -10], properties: {needs: bone-key ash-key, text: This door needs both keys}}
  - {prefab: door, position: [0, 0, -18]}

  - {prefab: passage, position: [0, 0, 14]}
  - prefab: passage
    position: [0, 0, -14]
    children: [{prefab: flask, position: [1, 0, 0]}, {prefab: shells, position: [-1, 0, 0]}]
  - prefab: climb
    position: [-16, -2, 0]
    rotation: -90
    children: [{model: stairs.fbx}, {prefab: ghost-torch, position: [1.75, 3.2, 0], rotation: -90}]
  - prefab: climb
    position: [16, 0, 0]
    rotation: -90
    children: [{model: ramp.fbx}, {prefab: torch, position: [1.75, 3.2, 0], rotation: -90}]

  - name: gate
    entity: room
    position: [0, 0, 34]
    properties: {size: [4, 6, 8]}
    children:
      - {prefab: floor, position: [0, 0, -2]}
      - {model: stairs.fbx, position: [0, 0, 2], rotation: 180}
      - {prefab: ceiling, position: [0, 0, -2], repeat: {count: 2, step: [0, 2, 4]}}
      - {prefab: side-wall, position: [-2, 0, -2], repeat: {count: [2, 2, 2], step: [4, 4, 4]}}
      - {prefab: wall, position: [0, 4.02, 0]}
      - position: [0, 4, 4.1]
        scale: [4, 4, 0.2]
        model: {shape: box, shadow: false, material: {emissive: [3, 2.5, 1.6], glow: 0.3}}
      - {position: [0, 3.4, 2.6], light: {color: "#ffe0b0", intensity: 11, range: 12}}
      - {entity: pickup, position: [0, 1, 2], properties: {reach: 2, gives: daylight}}

  - name: porch
    entity: room
    position: [0, 0, 24]
    properties: {size: [12, 4, 12]}
    children:
      - {prefab: floor, position: [-4, 0, -4], repeat: {count: [3, 1, 3], step: [4, 0, 4]}}
      - {prefab: ceiling, position: [-4, 0, -4], repeat: {count: [3, 1, 3], step: [4, 0, 4]}}
      - {prefab: wall, position: [-4, 0, -6], repeat: {count: [2, 1, 2], step: [8, 0, 12]}}
      - {prefab: side-wall, position: [-6, 0, -4], repeat: {count: [2, 1, 3], step: [12, 0, 4]}}
      - {prefab: corner, position: [6, 0, 6], repeat: {count: 4, rotation-step: 90}}
      - {prefab: torch, position: [-5.75, 2, -2], rotation: 90}
      - {prefab: torch, position: [5.75, 2, -2], rotation: -90}
      - {prefab: tomb, position: [-4.3, 0, 1.5]}
      - {prefab: urn, position: [-4.9, 0, -4.3], repeat: {count: 2, step: [0.8, 0, -0.6]}}
      - {prefab: stack, position: [3.4, 0, -2.6], rotation: -25}
      - {prefab: powder, position: [2.5, 0, -3.9], rotation: 20}
      - {prefab: relic, position: [4.7, 0, 4.7]}
      - {prefab: reaver, position: [0.8, 0, -4], rotation: 170}
      - {prefab: any-monster, position: [-2.5, 0, 3], repeat: {count: 2, step: [5, 0, 0]}, properties: {rises-on: heart}}

  - name: nave
    entity: room
    properties: {size: [20, 8, 20]}
    children:
      - {prefab: floor, position: [-8, 0, -8], repeat: {count: [5, 1, 5], step: [4, 0, 4]}}
      - {prefab: ceiling, position: [-8, 4, -8], repeat: {count: [5, 1, 5], step: [4, 0, 4]}}
      - repeat: {count: 4, rotation-step: 90}
        children:
          - {prefab: wall, position: [-8, 0, -10], repeat: {count: 2, step: [16, 0, 0]}}
          - {prefab: wall, position: [-4, 0, -10], repeat: {count: 2, step: [8, 0, 0]}}
          - {prefab: wall, position: [-8, 4, -10], repeat: {count: 5, step: [4, 0, 0]}}
          - {prefab: corner, position: [10, 0, 10], repeat: {count: 2, step: [0, 4, 0]}}
          - {prefab: tall-pillar, position: [5, 0, 5]}
      - {prefab: brazier}
      - {prefab: ghost-torch, position: [-9.75, 2, 3.6], rotation: 90}
      - {prefab: torch, position: [9.75, 2, -3.6], rotation: -90}
      - {prefab: crystal, position: [-4, 0, -8.4]}
      - {prefab: tomb, position: [-8.2, 0, -5.5], repeat: {count: 2, rotation-step: 180}}
      - {prefab: stack, position: [-7, 0, 7.4], rotation: 40}
      - {prefab: powder, position: [3, 0, -4]}
      - {prefab: flask, position: [8, 0, -8]}
      - {prefab: relic, position: [-8.8, 0, 8.8]}
      - {prefab: reaver, position: [-2.5, 0, -1], repeat: {count: 2, step: [5.5, 0, -1]}}
      - {prefab: hexer, position: [1.5, 0, -7.5]}
      - {prefab: any-monster, position: [7, 0, 2], repeat: {count: 2, step: [-4, 0, 5]}, properties: {rises-on: bone-key}}
      - {prefab: any-monster, position: [-7, 0, -2], repeat: {count: 2, step: [4, 0, 9]}, properties: {rises-on: ash-key}}
      - {prefab: any-monster, position: [-3, 0, 3], repeat: {count: [2, 1, 2], step: [6, 0, 4]}, properties: {rises-on: heart}}

  - name: ossuary
    entity: room
    position: [-32, -2, 0]
    properties: {size: [20, 4, 20]}
    children:
      - {prefab: floor, position: [-8, 0, -8], repeat: {count: [5, 1, 5], step: [4, 0, 4]}}
      - {prefab: ceiling, position: [-8, 0, -8], repeat: {count: [5, 1, 5], step: [4, 0, 4]}}
      - {prefab: wall, position: [-8, 0, -10], repeat: {count: [5, 1, 2], step: [4, 0, 20]}}
      - {prefab: side-wall, position: [-10, 0, -8], repeat: {count: 5, step: [0, 0, 4]}}
      - {prefab: side-wall, position: [10, 0, -8], repeat: {count: 2, step: [0, 0, 4]}}
      - {prefab: side-wall, position: [10, 0, 4], repeat: {count: 2, step: [0, 0, 4]}}
      - {prefab: corner, position: [10, 0, 10], repeat: {count: 4, rotation-step: 90}}
      - {prefab: pillar, position: [-4, 0, -3], repeat: {count: [2, 1, 2], step: [8, 0, 6]}}
      - {prefab: tomb, position: [-6, 0, -7], repeat: {count: [4, 1, 2], step: [4, 0, 14]}}
      - {prefab: crystal}
      - {prefab: ghost-torch, position: [-9.75, 2, -2], rotation: 90}
      - {prefab: ghost-torch, position: [4, 2, -9.75]}
      - {prefab: ghost-torch, position: [4, 2, 9.75], rotation: 180}
      - {prefab: urn, position: [-9, 0, 2.5], repeat: {count: 3, step: [0, 0, 0.8]}}
      - {prefab: key, position: [-7, 0, 0], properties: {gives: bone-key, text: The Bone Key. Something stirs...}}
      - {prefab: flask, position: [0, 0, 8]}
      - {prefab: shells, position: [0, 0, -8]}
      - {prefab: relic, position: [-6, 1.2, -7]}
      - {prefab: powder, position: [2, 0, 3.4]}
      - {prefab: reaver, position: [1, 0, -3], rotation: 90, repeat: {count: 2, step: [-1, 0, 7]}}
      - {prefab: any-monster, position: [-6, 0, 3], rotation: 90}
      - {prefab: imp, position: [-4, 0, -7], repeat: {count: [2, 1, 2], step: [8, 0, 14]}, properties: {rises-on: bone-key}}
      - {prefab: reaver, position: [7, 0, -2], repeat: {count: 2, step: [0, 0, 4]}, properties: {rises-on: bone-key}}

  - name: stores
    entity: room
    position: [30, 2, 0]
    properties: {size: [16, 8, 20]}
    children:
      - {prefab: floor, position: [-6, 0, -8], repeat: {count: [3, 1, 5], step: [4, 0, 4]}}
      - {prefab: floor, position: [6, 2, -8], repeat: {count: 5, step: [0, 0, 4]}}
      - {prefab: ceiling, position: [-6, 4, -8], repeat: {count: [4, 1, 5], step: [4, 0, 4]}}
      - {prefab: wall, position: [-6, 0, -10], repeat: {count: [4, 2, 2], step: [4, 4, 20]}}
      - {prefab: side-wall, position: [8, 0, -8], repeat: {count: [1, 2, 5], step: [0, 4, 4]}}
      - {prefab: side-wall, position: [-8, 0, -8], repeat: {count: 2, step: [0, 0, 4]}}
      - {prefab: side-wall, position: [-8, 0, 4], repeat: {count: 2, step: [0, 0, 4]}}
      - {prefab: side-wall, position: [-8, 4, -8], repeat: {count: 5, step: [0, 0, 4]}}
      - {prefab: corner, position: [-8, 0, -10], repeat: {count: [2, 2, 2], step: [16, 4, 20]}}
      - {prefab: side-wall, position: [4, -2.02, -4], repeat: {count: 3, step: [0, 0, 4]}}
      - {model: stairs.fbx, position: [2, 0, -8], rotation: -90}
      - {model: ramp.fbx, position: [2, 0, 8], rotation: -90}
      - {prefab: brazier, position: [-1, 0, 0]}
      - {prefab: torch, position: [7.75, 4.4, -4], rotation: -90, repeat: {count: 2, step: [0, 0, 8]}}
      - {prefab: stack, position: [-4, 0, -3.5], rotation: 80, repeat: {count: 2, step: [0.5, 0, 7.5]}}
      - {prefab: stack, position: [2.4, 0, -3], rotation: 90}
      - {prefab: stack, position: [-5.8, 0, 7.6], rotation: 45}
      - {prefab: powder, position: [4.6, 2, -3], repeat: {count: 2, step: [0, 0, 6.4]}}
      - {prefab: powder, position: [1.6, 0, 2.6], rotation: 30}
      - {prefab: key, position: [6, 2, 0], properties: {gives: ash-key, text: The Ash Key. Something stirs...}}
      - {prefab: flask, position: [6, 2, 8]}
      - {prefab: shells, position: [-6, 0, -8]}
      - {prefab: relic, position: [-6.8, 0, 8.7]}
      - {prefab: hexer, position: [6, 2, -4], rotation: -90, repeat: {count: 2, step: [0, 0, 8]}}
      - {prefab: reaver, position: [1, 0, -1.5], rotation: -90, repeat: {count: 2, step: [-1, 0, 5]}}
      - {prefab: imp, position: [-2, 0, -8], repeat: {count: 2, step: [0, 0, 16]}, properties: {rises-on: ash-key}}
      - {prefab: any-monster, position: [-6, 0, -2], repeat: {count: 3, step: [0, 0, 2]}, properties: {rises-on: ash-key}}

  - name: throne
    entity: room
    position: [0, 0, -30]
    properties: {size: [20, 8, 24]}
    children:
      - {prefab: floor, position: [-8, 0, -6], repeat: {count: [5, 1, 5], step: [4, 0, 4]}}
      - {prefab: floor, position: [-8, 2, -10], repeat: {count: 5, step: [4, 0, 0]}}
      - {prefab: ceiling, position: [-8, 4, -10], repeat: {count: [5, 1, 6], step: [4, 0, 4]}}
      - {prefab: side-wall, position: [-10, 0, -10], repeat: {count: [2, 2, 6], step: [20, 4, 4]}}
      - {prefab: wall, position: [-8, 0, -12], repeat: {count: [5, 2, 1], step: [4, 4, 0]}}
      - {prefab: wall, position: [-8, 0, 12], repeat: {count: 2, step: [4, 0, 0]}}
      - {prefab: wall, position: [4, 0, 12], repeat: {count: 2, step: [4, 0, 0]}}
      - {prefab: wall, position: [-8, 4, 12], repeat: {count: 5, step: [4, 0, 0]}}
      - {prefab: corner, position: [-10, 0, -12], repeat: {count: [2, 2, 2], step: [20, 4, 24]}}
      - {prefab: wall, position: [-4, -2.02, -8], repeat: {count: 2, step: [8, 0, 0]}}
      - {model: stairs.fbx, position: [0, 0, -6]}
      - {model: ramp.fbx, position: [-8, 0, -6], repeat: {count: 2, step: [16, 0, 0]}}
      - {prefab: tall-pillar, position: [-6, 0, 1], repeat: {count: [2, 1, 2], step: [12, 0, 6]}}
      - {prefab: brazier, position: [-4, 0, -4], repeat: {count: 2, step: [8, 0, 0]}}
      - {position: [0, 4.5, 3.5], light: {color: "#70b0ff", intensity: 14, range: 12, shadows: volumes}}
      - {prefab: torch, position: [-9.75, 2, 4], rotation: 90}
      - {prefab: torch, position: [9.75, 2, 4], rotation: -90}
      - {prefab: tomb, position: [-4, 2, -10.6], rotation: 90, repeat: {count: 2, step: [8, 0, 0]}}
      - {prefab: powder, position: [-4, 0, 4], repeat: {count: 2, step: [8, 0, -2]}}
      - {prefab: flask, position: [-8, 0, 10], repeat: {count: 2, step: [16, 0, 0]}}
      - {prefab: shells, position: [8, 2, -10]}
      - {prefab: relic, position: [-8.4, 2, -10.6]}
      - prefab: key
        position: [0, 2, -10]
        properties:
          model: {asset: ../valley/crystal.x}
          scale: 0.8
          light: [3, 11, 14]
          score: 1000
          needs: king
          gives: heart
          text: The Heart is yours. The crypt is falling!
      - entity: monster
        position: [0, 0, -1]
        properties: {breed: king, gives: king, calls: [{below: 0.7, gives: first-guard}, {below: 0.35, gives: last-guard}]}
      - {prefab: imp, position: [-8, 0, -1], repeat: {count: [2, 1, 2], step: [16, 0, 10]}, properties: {rises-on: first-guard}}
      - {prefab: hexer, position: [-6, 2, -9], repeat: {count: 2, step: [12, 0, 0]}, properties: {rises-on: last-guard}}
      - {prefab: reaver, position: [-3, 0, 9], repeat: {count: 2, step: [6, 0, 0]}, properties: {rises-on: last-guard}}
      - {prefab: imp, position: [-3, 0, 7], repeat: {count: 3, step: [3, 0, 0]}, properties: {rises-on: heart}}
