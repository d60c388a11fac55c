# The siege: six towers, and then their queen. docs/games.md says what is where.
include: island.yaml
sky: day_sky.jpg
fog: {density: 0.0011, start: 60, color: "#cce4f0", sky: 0.8}

prefabs:
  # A tower starts with its `guards`, and while it fights it hatches lost ones again.
  tower: {entity: tower, properties: {breed: tower, brood: guard, guards: 2, hatch: 14}}

nodes:
  - {prefab: island.yaml}
  - prefab: game
    properties:
      # Raids come from a standing tower. Each that falls adds `growth` to the party.
      raids: {breed: raider, first: 25, every: 36, party: 1, growth: 0.5}
      finale: queen
      par: 420 # a victory earns `haste-score` for each second under this
      haste-score: 20
  - {prefab: rider, position: [0, 30, 12]}

  - {prefab: tower, position: [10, 6, 215], properties: {guards: 1}}
  - {prefab: tower, position: [-190, 9, 90]}
  - {prefab: tower, position: [185, 9, 110]}
  - {prefab: tower, position: [-150, 21, -130], properties: {guards: 3}}
  - {prefab: tower, position: [160, 15, -120], properties: {guards: 3}}
  - {prefab: tower, position: [0, 15, -225], properties: {guards: 4}}
