# What rooms are built from. A cell is 4 m each way, and walls stand centred on its edges.
# Collision layers: 0 is stonework and 1 is doors. Crates take what is also on 3 for a plain box.
prefabs:
  floor: {model: {file: floor.fbx, shadow: false, collision-layers: [0, 3]}}
  ceiling: {model: {file: ceiling.fbx, shadow: false, collision-layers: [0, 3]}}
  # Only what stands inside a room casts shadows: those of its walls would fall outside it.
  wall: {model: {file: wall.fbx, shadow: false, collision-layers: [0, 3]}}
  side-wall: {prefab: wall, rotation: 90}
  corner: {model: {file: pillar.fbx, shadow: false, collision-layers: [0, 3]}}
  pillar: {model: {file: pillar.fbx, collision-layers: [0, 3]}}
  tall-pillar: {prefab: pillar, children: [{prefab: corner, position: [0, 4, 0]}]}
  tomb: {model: {file: sarcophagus.fbx, collision-layers: [0, 3]}}
  urn: {model: {file: ../valley/pot_amphora.fbx, collision-layers: [0, 3]}}

  # A doorway belongs to both of its rooms, so it stands outside either.
  doorway:
    entity: doorway
    model: {file: doorway.fbx, shadow: false}
    children:
      - {prefab: corner, position: [2, 0, 0], repeat: {count: 2, rotation-step: 180}}
  door:
    prefab: doorway
    properties: {leaf: {asset: door.x}, sound: {asset: ../sounds/door.wav}, seconds: 0.7, reach: 4}

  torch:
    model: {file: torch.x, collides: false, shadow: false}
    children:
      - {position: [0, 0.5, 0.34], effect: effects/torch.effect.yaml}
      - {position: [0, 0.75, 0.9], light: {color: "#ffa050", intensity: 7, range: 9, flicker: 0.25, shadows: volumes}}
  ghost-torch:
    model: {file: torch.x, collides: false, shadow: false, tint: [0.4, 1, 1.4]}
    children:
      - {position: [0, 0.5, 0.34], effect: effects/ghost_torch.effect.yaml}
      - {position: [0, 0.75, 0.9], light: {color: "#58e8b0", intensity: 4.5, range: 10, flicker: 0.2, shadows: volumes}}
  brazier:
    model: {file: ../valley/brazier.fbx, shadow: false, collision-layers: [0, 3]}
    children:
      - position: [0, 1.2, 0]
        effect: ../effects/brazier.effect.yaml
        sound: {file: ../sounds/fire.ogg, range: 12, volume: 0.6}
      - {position: [0, 2.1, 0], light: {color: "#ff9648", intensity: 24, range: 15, flicker: 0.25, shadows: volumes}}
  crystal:
    model: {file: ../valley/crystal.x, shadow: false, collision-layers: [0, 3]}
    children:
      - {position: [0, 0.9, 0], effect: ../effects/motes.effect.yaml}
      - {position: [0, 2.1, 0], light: {color: "#48c8f0", intensity: 16, range: 13, shadows: volumes}}

  # Passages run along Z.
  passage:
    entity: room
    properties: {size: [4, 4, 8]}
    children:
      - {prefab: floor, position: [0, 0, 2], repeat: {count: 2, rotation-step: 180}}
      - {prefab: ceiling, position: [0, 0, 2], repeat: {count: 2, rotation-step: 180}}
      - {prefab: side-wall, position: [-2, 0, -2], repeat: {count: [2, 1, 2], step: [4, 0, 4]}}
      - {prefab: torch, position: [-1.75, 2, 0], rotation: 90}
  # It climbs 2 m toward -Z, by whatever is put in its middle cell.
  climb:
    entity: room
    properties: {size: [4, 6, 12]}
    children:
      - {prefab: floor, position: [0, 0, 4], repeat: {count: 2, step: [0, 2, -8]}}
      - {prefab: ceiling, position: [0, 2, -4], repeat: {count: 3, step: [0, 0, 4]}}
      - {prefab: side-wall, position: [-2, -2, -4], repeat: {count: [2, 2, 3], step: [4, 4, 4]}}
      - {prefab: wall, position: [0, 4, 5.7]}
