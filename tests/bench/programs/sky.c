// Measures two prefiltered chains, Kiln's and cmgen's, against sums over every texel. Each is held
// to its own sharpest mip, so their orientations need not match.
#include "pipeline/base/string.h"
#include "pipeline/cook/images.h"
#include "pipeline/texture/cube/cube.h"
#include "pipeline/texture/decode.h"
#include "pipeline/texture/read/read.h"
#include "tests/bench/programs/support.h"

enum { SAMPLES = 120, PEER_MIPS = 5 };

// For each texel of a sky: its direction with its solid angle, and its colour.
typedef struct lights {
    float4 *directions, *colors;
    size_t count;
} lights;

static lights gather_lights(arena *memory, const cube *sky) {
    size_t size = sky->size, count = FACES * size * size;
    lights all = {ALLOC(memory, float4, count), ALLOC(memory, float4, count), 0};
    for (uint32_t face = 0; face < FACES; face++)
        for (uint32_t y = 0; y < size; y++)
            for (uint32_t x = 0; x < size; x++, all.count++) {
                all.directions[all.count] = cube_texel_direction(face, x, y, sky->size);
                all.colors[all.count] = image_get_texel(&sky->faces[face], x, y);
            }
    return all;
}

// GGX with the view along the normal, weighted by the cosine.
static double reflection(const lights *all, float4 normal, double roughness) {
    double square = pow(roughness, 4), sum = 0, total = 0;
    for (size_t i = 0; i < all->count; i++) {
        double cosine = dot3(normal, all->directions[i]);
        if (cosine <= 0) continue;
        double lobe = (1 + cosine) / 2 * (square - 1) + 1;
        double weight = cosine * all->directions[i][3] / (lobe * lobe);
        sum += weight * luminance(all->colors[i]);
        total += weight;
    }
    return sum / total;
}

// The root mean square of the relative error, at random texels.
static double error_of(const lights *all, const cube *mip, double roughness) {
    uint64_t state = 1;
    double sum = 0;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        uint32_t x = (uint32_t)(next_random(&state) * mip->size),
                 y = (uint32_t)(next_random(&state) * mip->size);
        double want = reflection(all, cube_texel_direction(i % FACES, x, y, mip->size), roughness);
        double miss = luminance(image_get_texel(&mip->faces[i % FACES], x, y)) / want - 1;
        sum += miss * miss;
    }
    return sqrt(sum / SAMPLES);
}

static cube own_mip(job *work, const kiln_asset *asset, const kiln_texture *chain, uint32_t mip) {
    cube result;
    for (uint32_t face = 0; face < FACES; face++)
        result.faces[face] =
            decode_surface(work->memory, chain->format, asset->texel_data.items + chain->offset,
                           kiln_texture_surface(chain, mip, face));
    result.size = result.faces->width;
    return result;
}

static cube peer_mip(job *work, const char *folder, uint32_t mip) {
    static const char *const names[FACES] = {"px", "nx", "py", "ny", "pz", "nz"};
    cube result;
    for (uint32_t face = 0; face < FACES; face++) {
        const char *path = string_format(work->memory, "%s/m%u_%s.exr", folder, mip, names[face]);
        result.faces[face] = *read_image(work, work->memory, load_image_file(work, path)).surfaces;
    }
    result.size = result.faces->width;
    return result;
}

static void compare(job *work, char **operands) {
    const kiln_asset *asset = open_asset(work, operands[0], NULL);
    const kiln_texture *chain = &asset->textures.items[asset->environments.items->prefiltered];
    cube mip = own_mip(work, asset, chain, 0);
    lights all = gather_lights(work->memory, &mip);
    for (uint32_t level = 1; level < chain->mip_count; level++) {
        mip = own_mip(work, asset, chain, level);
        report("kiln", error_of(&all, &mip, level / (chain->mip_count - 1.0)));
    }
    mip = peer_mip(work, operands[1], 0);
    all = gather_lights(work->memory, &mip);
    for (uint32_t level = 1; level < PEER_MIPS; level++) {
        mip = peer_mip(work, operands[1], level);
        report("cmgen", error_of(&all, &mip, 1 - sqrt(1 - level / (PEER_MIPS - 1.0))));
    }
}

int main(int count, char **words) {
    return run_benchmark(count, words, "BLOB CMGEN_FOLDER", compare);
}
