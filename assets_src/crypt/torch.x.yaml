materials:
  torch: {shading: phong, reflection: 0, specular: [0.3, 0.29, 0.25], shininess: 48, emissive: [2.5, 2.5, 2.5], glow: 1}
