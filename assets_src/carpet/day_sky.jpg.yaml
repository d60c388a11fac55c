as: cubemap
size: 512
