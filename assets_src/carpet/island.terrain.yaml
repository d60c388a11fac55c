heightmap: island_height.png
size: [768, 768]
height-range: [-18, 135]
mask: island_mask.png
tint: island_tint.jpg
layers:
  - {texture: ../valley/grass.jpg, normal: ../valley/grass_normal.jpg, tile: 5, roughness: 0.9}
  - {texture: ../valley/rock.jpg, normal: ../valley/rock_normal.jpg, tile: 14, roughness: 0.8}
  - {texture: ../valley/sand.jpg, normal: ../valley/sand_normal.jpg, tile: 5, roughness: 0.85}
  - {texture: ../valley/dirt.jpg, normal: ../valley/dirt_normal.jpg, tile: 4, roughness: 0.9}
water: {level: 0, color: "#0f6480", clarity: 7, waves: 0.7}
