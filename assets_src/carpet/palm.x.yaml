no-lods: true
no-shadow: true
materials:
  wood: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12}
  palm_frond: {blend: cutout, two-sided: false, specular: [0, 0, 0], vertex-color: true}
