no-lods: true
no-shadow: true
no-collision: true
materials:
  banner: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, two-sided: true}
