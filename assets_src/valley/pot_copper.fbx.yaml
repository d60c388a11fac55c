materials:
  pot_copper: {shading: metal-roughness, reflection: 1, textures: {roughness: {file: pot_copper_orm.jpg, channel: g}, metallic: {file: pot_copper_orm.jpg, channel: b}}, specular: [1, 1, 1]}
