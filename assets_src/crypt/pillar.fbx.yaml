no-lods: true
materials:
  stone: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  frieze: {shading: phong, reflection: 0, specular: [0.3, 0.29, 0.25], shininess: 48, vertex-color: true}
