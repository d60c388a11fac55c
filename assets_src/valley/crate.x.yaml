materials:
  crate: {shading: phong, specular: [0.03, 0.03, 0.03], shininess: 12}
