materials:
  stone: {shading: phong, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  frieze: {shading: phong, specular: [0.3, 0.29, 0.25], shininess: 48, vertex-color: true}
