heightmap: valley_height.png
size: [512, 512]
height-range: [-9, 144]
mask: valley_mask.png
tint: valley_tint.jpg
layers:
  - {texture: grass.jpg, normal: grass_normal.jpg, tile: 5, roughness: 0.9}
  - {texture: rock.jpg, normal: rock_normal.jpg, tile: 14, roughness: 0.8}
  - {texture: sand.jpg, normal: sand_normal.jpg, tile: 5, roughness: 0.85}
  - {texture: dirt.jpg, normal: dirt_normal.jpg, tile: 4, roughness: 0.9}
water: {level: 0, color: "#17434d", clarity: 3, waves: 0.5}
