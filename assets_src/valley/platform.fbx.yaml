materials:
  ashlar: {shading: phong, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  paving: {shading: phong, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  mosaic: {shading: phong, specular: [0.12, 0.12, 0.1], shininess: 40, vertex-color: true}
