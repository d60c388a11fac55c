materials:
  brazier: {shading: metal-roughness, textures: {roughness: {file: brazier_orm.jpg, channel: g}, metallic: {file: brazier_orm.jpg, channel: b}}, specular: [1, 1, 1], emissive: [2.5, 2.5, 2.5], glow: 1}
