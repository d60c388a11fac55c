# The battle of kiln-space: a ring of stations in a field of rocks.
include: forces.yaml

sky: nebula_sky.jpg
ambient: {color: [0.16, 0.15, 0.24], +y: [0.2, 0.26, 0.36], -x: [0.3, 0.16, 0.3]}
tone-mapping: filmic
exposure: 0.35

paths:
  orbit:
    closed: true
    points: [[170, 60, -130], [190, 40, 110], [-60, 75, 210], [-215, 50, 0], [-50, 70, -210]]
  patrol:
    closed: true
    points: [[135, 20, 0], [0, 45, -140], [-135, 10, 0], [0, -15, 140]]

prefabs:
  rock-a: {model: asteroid_a.fbx}
  rock-b: {model: asteroid_b.fbx, rotation: [35, 0, 20]}

nodes:
  - prefab: forces
  - name: sun
    light: {type: directional, direction: [-0.893, -0.423, 0.157], color: "#fff0dc", intensity: 3,
            shadows: map, range: 450}

  - {prefab: player, position: [420, -250, -1500], look-at: [0, 0, -700]}

  - {name: Anvil, prefab: station, position: [0, 0, -700], rotation: [-24, 0, 14]}
  - {name: Bellows, prefab: station, position: [-720, 160, -330], rotation: [50, 0, -30]}
  - {name: Cinder, prefab: station, position: [-760, -140, 480], rotation: [-15, 0, 65]}
  - {name: Damper, prefab: station, position: [-40, 120, 880], rotation: [70, 0, 10]}
  - {name: Ember, prefab: station, position: [700, -120, 520], rotation: [20, 0, -40]}
  - {name: Flue, prefab: station, position: [760, 140, -260], rotation: [-55, 0, -20]}
  - {name: Crucible, prefab: citadel, position: [1500, 0, 150], rotation: [25, 0, 30]}

  # Rocks lie in three layers. `clear` keeps each away from the stations and from the start.
  - prefab: rock-a
    position: [0, -40, 0]
    scatter: {count: 60, area: [2800, 2800], seed: 1, scale: [1, 4.5], exclude: &stations
              [[0, -700, 200], [-720, -330, 200], [-760, 480, 200], [-40, 880, 200], [700, 520, 200],
               [760, -260, 200], [1500, 150, 260], [420, -1500, 200]]}
  - prefab: rock-b
    position: [0, 190, 0]
    scatter: {count: 45, area: [2800, 2800], seed: 2, scale: [1, 4], exclude: *stations}
  - prefab: rock-b
    position: [0, -260, 0]
    scatter: {count: 35, area: [2800, 2800], seed: 3, scale: [2, 7], exclude: *stations}
  - {prefab: rock-a, position: [0, -20, 60], scale: 16, spin: [0.5, 1.5, 0]}
  - {prefab: rock-b, position: [350, 60, -1130], scale: 3, spin: [6, 3, 0]}
  - {prefab: rock-a, position: [170, 130, -1260], scale: 2, spin: [0, 8, 5]}

  # What shows behind the title. The game switches it off.
  - name: title
    position: [0, 0, -700]
    children:
      - name: focus
      - follow: {path: orbit, speed: 7}
        look-at-node: focus
        children:
          - {rotation: 197, camera: {fov: 50, near: 1}}
      - {follow: {path: patrol, speed: 55}, model: {file: raider.x, collides: false}, scale: 2.3}
      - {follow: {path: patrol, speed: 55, start: -30}, model: {file: raider.x, collides: false}, scale: 2.3}
      - {follow: {path: patrol, speed: 55, start: -90}, model: {file: ../skiff/skiff.fbx, collides: false}, scale: 2.3}
