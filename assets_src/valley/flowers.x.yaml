no-lods: true
no-shadow: true
no-collision: true
materials:
  flowers_blades: {blend: cutout, two-sided: false, specular: [0, 0, 0], vertex-color: true}
