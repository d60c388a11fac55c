materials:
  brazier: {shading: metal-roughness, reflection: 1, textures: {roughness: {file: brazier_orm.jpg, channel: g}, metallic: {file: brazier_orm.jpg, channel: b}}, specular: [1, 1, 1], emissive: [2.5, 2.5, 2.5], glow: 1}
