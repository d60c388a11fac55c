materials:
  rock: {shading: phong, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
