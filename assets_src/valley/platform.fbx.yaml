materials:
  ashlar: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  paving: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  mosaic: {shading: phong, reflection: 0, specular: [0.12, 0.12, 0.1], shininess: 40, vertex-color: true}
