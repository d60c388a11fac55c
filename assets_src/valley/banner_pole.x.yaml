materials:
  wood: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12}
  metal: {shading: phong, reflection: 0, specular: [0.25, 0.2, 0.13], shininess: 30, vertex-color: true}
