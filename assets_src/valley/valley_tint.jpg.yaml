skip: true
