// Measures the error of Kiln's and cmgen's prefiltered cubemaps against brute-force integration.
// Each is compared with its own mip 0, so their orientations need not match.
#include "pipeline/base/string.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/texture/cube/cube.h"
#include "pipeline/texture/decode.h"
#include "pipeline/texture/read/read.h"
#include "tests/bench/programs/support.h"

enum { SAMPLES = 120, CMGEN_MIPS = 5 };

// Each texel of a cubemap as a light: its direction (with its solid angle in w) and its colour.
typedef struct lights {
    float4 *directions, *colors;
    size_t count;
} lights;

static lights gather_lights(arena *memory, const cube *sky) {
    size_t size = sky->size, count = FACES * size * size;
    lights texels = {ALLOC(memory, float4, count), ALLOC(memory, float4, count), 0};
    for (uint32_t face = 0; face < FACES; face++)
        for (uint32_t y = 0; y < size; y++)
            for (uint32_t x = 0; x < size; x++, texels.count++) {
                texels.directions[texels.count] = cube_texel_direction(face, x, y, sky->size);
                texels.colors[texels.count] = image_get_texel(&sky->faces[face], x, y);
            }
    return texels;
}

// Integrates the cosine-weighted GGX lobe over every texel, with the view along the normal.
static double reference_reflection(const lights *texels, float4 normal, double roughness) {
    double square = pow(roughness, 4), sum = 0, total = 0;
    for (size_t i = 0; i < texels->count; i++) {
        double cosine = dot3(normal, texels->directions[i]);
        if (cosine <= 0) continue;
        double lobe = (1 + cosine) / 2 * (square - 1) + 1;
        double weight = cosine * texels->directions[i][3] / (lobe * lobe);
        sum += weight * luminance(texels->colors[i]);
        total += weight;
    }
    return sum / total;
}

// Returns a mip's root mean square relative error, at random texels.
static double rms_error(const lights *texels, const cube *mip, double roughness) {
    uint64_t state = 1;
    double sum = 0;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        uint32_t x = (uint32_t)(next_random(&state) * mip->size),
                 y = (uint32_t)(next_random(&state) * mip->size);
        double expected = reference_reflection(
            texels, cube_texel_direction(i % FACES, x, y, mip->size), roughness);
        double error = luminance(image_get_texel(&mip->faces[i % FACES], x, y)) / expected - 1;
        sum += error * error;
    }
    return sqrt(sum / SAMPLES);
}

static cube read_kiln_mip(job *work, const kiln_asset *asset, const kiln_texture *chain,
                          uint32_t mip) {
    cube result;
    for (uint32_t face = 0; face < FACES; face++)
        result.faces[face] =
            decode_surface(work->memory, chain->format, asset->texel_data.items + chain->offset,
                           kiln_texture_surface(chain, mip, face));
    result.size = result.faces->width;
    return result;
}

static cube read_cmgen_mip(job *work, const char *folder, uint32_t mip) {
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
    cube mip = read_kiln_mip(work, asset, chain, 0);
    lights texels = gather_lights(work->memory, &mip);
    for (uint32_t level = 1; level < chain->mip_count; level++) {
        mip = read_kiln_mip(work, asset, chain, level);
        report("kiln", rms_error(&texels, &mip, level / (chain->mip_count - 1.0)));
    }
    mip = read_cmgen_mip(work, operands[1], 0);
    texels = gather_lights(work->memory, &mip);
    for (uint32_t level = 1; level < CMGEN_MIPS; level++) {
        mip = read_cmgen_mip(work, operands[1], level);
        report("cmgen", rms_error(&texels, &mip, 1 - sqrt(1 - level / (CMGEN_MIPS - 1.0))));
    }
}

int main(int argc, char **argv) { return run_benchmark(argc, argv, "BLOB CMGEN_FOLDER", compare); }
