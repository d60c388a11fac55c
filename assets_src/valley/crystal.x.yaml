materials:
  rock: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12}
  crystal: {specular: [0.8, 0.8, 0.8], shininess: 120, reflection: 0.4, emissive: [1.2, 1.2, 1.2], glow: 1}
