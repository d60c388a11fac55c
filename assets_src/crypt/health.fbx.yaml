materials:
  health: {shading: phong, reflection: 0, specular: [0.3, 0.29, 0.25], shininess: 48, textures: {emissive: health.jpg}, emissive: [0.45, 0.45, 0.45], glow: 0.5}
