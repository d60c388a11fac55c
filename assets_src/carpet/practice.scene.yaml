# One tower on the islet, its guards and no raids: a place to try the spells.
include: island.yaml
sky: day_sky.jpg
fog: {density: 0.0011, start: 60, color: "#cce4f0", sky: 0.8}

nodes:
  - {prefab: island.yaml}
  - {prefab: game}
  - {prefab: rider, position: [10, 19, 172]}
  - {entity: tower, position: [10, 6, 215], properties: {breed: tower, brood: guard, guards: 3, hatch: 8}}
