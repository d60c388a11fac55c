materials:
  ashlar: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  brick: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  coals: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, emissive: [2.5, 2.5, 2.5], glow: 1}
  metal: {shading: phong, reflection: 0, specular: [0.25, 0.2, 0.13], shininess: 30, vertex-color: true}
