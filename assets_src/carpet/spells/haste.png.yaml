alpha: 8
format: rgba8
clamp-u: true
clamp-v: true
