as: cubemap
size: 768
