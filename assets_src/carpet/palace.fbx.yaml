materials:
  ashlar: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12}
  paving: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12}
  stone: {shading: phong, reflection: 0, specular: [0.03, 0.03, 0.03], shininess: 12, vertex-color: true}
  frieze: {shading: phong, reflection: 0, specular: [0.3, 0.29, 0.25], shininess: 48}
  metal: {shading: phong, reflection: 0, specular: [0.25, 0.2, 0.13], shininess: 30, vertex-color: true}
