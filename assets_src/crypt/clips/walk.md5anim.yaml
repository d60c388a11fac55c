event: [walk:step@0, walk:step@16]
