// 128-bit content hashes, through xxHash.
#include "pipeline/base/digest.h"

#include <string.h>
#include <xxhash.h>

digest digest_of(const void *data, size_t size) {
    XXH128_hash_t hash = XXH3_128bits(data, size);
    return (digest){hash.low64, hash.high64};
}

digest digest_add(digest so_far, const void *data, size_t size) {
    const digest pair[] = {so_far, digest_of(data, size)};
    return digest_of(pair, sizeof pair);
}

digest digest_add_string(digest so_far, const char *string) {
    return digest_add(so_far, string, strlen(string));
}
