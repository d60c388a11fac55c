materials:
  mana: {shading: phong, reflection: 0, emissive: [1.6, 1.6, 2.4], glow: 1}
  metal: {shading: phong, reflection: 0, specular: [0.25, 0.2, 0.13], shininess: 30, vertex-color: true}
