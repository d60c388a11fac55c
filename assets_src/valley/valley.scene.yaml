# The scene that scripts/demo opens. docs/scenes.md explains every key.
sky: valley_sky.jpg
fog: {density: 0.0011, start: 30, color: "#8f8cb0", sky: 0.55}
ambient: {stops: -0.7}
bloom: {stops: 0.3}
ambient-occlusion: {min: [-22, 2, -22], max: [22, 15, 22], cell-size: 0.7, distance: 4}

paths:
  tour:
    closed: true
    points: [[-18.5, 6, -3], [-17, 5.6, 14], [-3, 6, 25], [16, 6.5, 18], [24, 8, 0], [14, 9, -22], [-8, 7.5, -16]]
  rounds:
    closed: true
    points: [[-4, 0, -3], [0.5, 0, -0.5], [1.8, 0, 5], [-1, 0, 10], [-5.5, 0, 10.5], [-9.5, 0, 7], [-9, 0, 0.5]]
  flight:
    closed: true
    points: [[30, 14, 30], [70, 22, 70], [20, 16, 125], [-60, 12, 100], [-45, 9, 42], [-8, 13, 28]]

prefabs:
  brazier:
    model: brazier.fbx
    children:
      - position: [0, 1.2, 0]
        effect: ../effects/brazier.effect.yaml
        sound: {file: ../sounds/fire.ogg, range: 12, volume: 0.5}
      - position: [0, 1.7, 0]
        light: {color: "#ff9440", intensity: 4, range: 7, flicker: 0.4}
  lantern:
    model: lantern.x
    on-ground: true
    children:
      - position: [0, 2.7, 0]
        light: {color: "#ffc070", intensity: 5, range: 8}
  banner:
    model: banner_pole.x
    on-ground: true
    children:
      - model:
          file: banner.fbx
          material: {shader: wind.glsl, parameters: [0.14, 2.6, 0, 1], bounds-margin: 0.4}
  tree:
    on-ground: true
    model: {collides: false}
    children:
      - {collider: cylinder, scale: [0.6, 8, 0.6]}
  fir: {prefab: tree, model: fir.x}
  oak:
    prefab: tree
    model:
      file: oak.x
      materials:
        oak_leaves: {shader: wind.glsl, parameters: [0.012, 1.4, 1, 0], bounds-margin: 0.2}
  plant:
    on-ground: true
    model:
      collides: false
      shadow: false
      range: 55
      material: {shader: wind.glsl, parameters: [0.08, 2.2, 1, 0], bounds-margin: 0.1}

nodes:
  - name: land
    terrain: valley.terrain.yaml
    sound: {file: ../sounds/wind.ogg, volume: 0.25}
  - name: sun
    light: {type: directional, direction: [0.397, -0.342, -0.852], color: "#ffc890", intensity: 2.1,
            shadows: map, range: 220, softness: 0.6}
  - position: [-6, 0, 34]
    sound: {file: ../sounds/water.ogg, range: 45, volume: 0.6}

  - name: kiln
    position: [9, 3, -6]
    rotation: -50
    model: kiln.fbx
    children:
      - {position: [0, 0.4, 3.55], effect: ../effects/furnace.effect.yaml, sound: {file: ../sounds/fire.ogg, range: 22}}
      - {position: [0, 11, 0], effect: {file: ../effects/chimney.effect.yaml, start: 20}}
      - position: [0, 1.1, 4.2]
        light: {color: "#ff7a28", intensity: 16, range: 11, flicker: 0.35, shadows: volumes}
      - {model: pot_amphora.fbx, position: [-2.3, 0, 4.6], repeat: {count: 3, step: [-0.62, 0, -0.35]}}
      - {model: pot_jar.fbx, position: [-1.6, 0, 5.6]}
      - {model: {file: pot_jar.fbx, tint: [0.5, 0.8, 1]}, position: [-2.4, 0, 5.7], scale: 0.75}
      - {model: pot_copper.fbx, position: [1.7, 0, 5.7], rotation: 30}
      - {model: crate.x, position: [2.7, 0, 4.5], rotation: 12, repeat: {count: 2, step: [0.85, 0, -0.3]}}
      - {model: crate.x, position: [3.1, 0.8, 4.35], rotation: -20}
      - {model: pot_brass.fbx, position: [3.1, 1.6, 4.35]}

  - name: court
    position: [-4, 3, 4]
    model: platform.fbx
    children:
      - {model: column.fbx, position: [0, 0.6, -7.2], repeat: {count: 2, rotation-step: 36}}
      - {model: column.fbx, position: [7.2, 0.6, 0], repeat: {count: 3, rotation-step: -30}}
      - {model: broken_column.fbx, position: [-6.7, 0.6, -2.6], rotation: 40}
      - {model: broken_column.fbx, position: [-5.4, 0.6, 4.8], rotation: 250, scale: [1, 0.7, 1]}
      - {prefab: brazier, position: [3.1, 0.6, 1.2], repeat: {count: 3, rotation-step: 120}}
      - name: crystal
        position: [0, 0.6, 0]
        model: crystal.x
        children:
          - {position: [0, 0.9, 0], effect: ../effects/motes.effect.yaml, light: {color: "#38d0dc", intensity: 3, range: 6}}

  - name: warden
    position: [0, 3.6, 0]
    follow: {path: rounds, speed: 1.125, start: 29}
    model: {file: ../warden/warden.md5mesh, clip: walk}
    entity: guard
    properties: {health: 100}
    children:
      - {joint: grip.r, model: {file: ../blaster/blaster.x, collides: false}}

  - name: skiff
    follow: {path: flight, speed: 14, start: 300}
    model: {file: ../skiff/skiff.fbx, clip: hover}
    sound: {file: ../sounds/engine.ogg, range: 60, volume: 0.5}
  - {position: [22, 34, 98], effect: ../effects/firework.effect.yaml}

  - {model: arch.fbx, position: [-2.5, 0, 17.5], rotation: -20, on-ground: true}
  - {model: arch.fbx, position: [3, 0, -15], rotation: 160, on-ground: true}
  - {model: wall.fbx, position: [5, 0, 17], rotation: 16, on-ground: true, repeat: {count: 3, rotation-step: 17}}
  - {model: wall.fbx, position: [-17, 0, -3], rotation: 80, on-ground: true, repeat: {count: 3, rotation-step: -18}}
  - {prefab: banner, position: [3.2, 0, -9.5], rotation: -40}
  - {prefab: banner, position: [11.5, 0, 1], rotation: -55}
  - {prefab: lantern, position: [-7, 0, 20.5]}
  - {prefab: lantern, position: [17, 0, 5], repeat: {count: 3, step: [14, 0, 3.6]}}

  - {prefab: oak, position: [22, -0.2, 98], scale: 1.5}
  - {prefab: oak, position: [21, 0, -12], scale: 1.25, rotation: 70}
  - {prefab: oak, position: [-15, 0, -19], scale: 1.1}
  - prefab: oak
    position: [0, 0, -20]
    scatter: {count: 110, area: [280, 220], seed: 2, scale: [0.8, 1.4], slope: [0, 22], elevation: [1.5, 22], exclude: [[0, 0, 34]]}
  - prefab: fir
    scatter: {count: 1100, area: [440, 470], seed: 1, scale: [0.7, 1.6], slope: [4, 36], elevation: [4, 62], exclude: [[0, 0, 44]]}
  - model: rock_a.x
    on-ground: true
    position: [0, -0.15, 30]
    scatter: {count: 90, area: [200, 240], seed: 3, scale: [0.4, 1.8], elevation: [-0.8, 14], exclude: [[0, 0, 22]]}
  - model: rock_b.x
    on-ground: true
    position: [0, 0, 25]
    scatter: {count: 45, area: [70, 16], seed: 4, scale: [0.25, 1.1], elevation: [-0.5, 2.7]}
  - prefab: plant
    model: tuft.x
    scatter: {count: 5000, area: [90, 80], seed: 5, scale: [0.6, 1.25], elevation: [1.6, 30], exclude: [[-4, 4, 9.6], [0, 0, 10], [6, -3, 7], [-3, 18, 2.5]]}
  - prefab: plant
    model: flowers.x
    scatter: {count: 700, area: [70, 60], seed: 6, scale: [0.7, 1.2], elevation: [2, 30], exclude: [[-4, 4, 10], [0, 0, 11], [6, -3, 8], [-3, 18, 2.5]]}

  - {name: middle, position: [1, 6, 1]}
  - {name: tour, follow: {path: tour, speed: 1.4, start: 9.5}, look-at-node: middle, camera: {fov: 50}}
  - {name: shore, position: [-2, 7.5, -13], look-at: [0, 4.5, 10], camera: {fov: 55}}
  - {name: lake, position: [20, 1.6, 62], look-at: [2, 3, 0], camera: {fov: 36}}
  - {name: furnace, position: [1.5, 4.6, 2.5], look-at: [8, 5, -5], camera: {fov: 55}}
