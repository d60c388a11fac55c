materials:
  lantern: {shading: metal-roughness, reflection: 1, textures: {roughness: {file: lantern_orm.jpg, channel: g}, metallic: {file: lantern_orm.jpg, channel: b}}, specular: [1, 1, 1], emissive: [2.5, 2.5, 2.5], glow: 1}
