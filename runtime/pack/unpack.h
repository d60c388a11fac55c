// Getting a blob out of a pack.
#ifndef KILN_UNPACK_H
#define KILN_UNPACK_H

#include "formats/pack.h"

#include <kiln/asset.h>

// Decompresses an entry that has runs, after checking its checksum. The caller releases the result.
void *kiln_unpack(const kiln_pack *pack, const kiln_pack_entry *entry,
                  const kiln_allocator *allocator, kiln_error *error);

#endif
