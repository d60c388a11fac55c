materials:
  ashlar: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  brick: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  metal: {shading: phong, reflection: 0, specular: [0.25, 0.2, 0.13], shininess: 30, vertex-color: true}
  frieze: {shading: phong, reflection: 0, specular: [0.3, 0.29, 0.25], shininess: 48, vertex-color: true}
  stone: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  coals: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, emissive: [2.5, 2.5, 2.5], glow: 1, vertex-color: true}
  fire: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, emissive: [2.5, 2.5, 2.5], glow: 1, vertex-color: true}
  wood: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
