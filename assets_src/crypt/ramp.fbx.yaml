no-lods: true
materials:
  paving: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
