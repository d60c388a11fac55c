// ICC colour conversion through Little CMS, with the relative colorimetric intent and black point
// compensation. The result is the same on every machine, because the profile's curves are
// evaluated with portable_pow and not with the C library's pow.
#include "pipeline/texture/cook/color_profile.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/texture/transfer.h"

#include <lcms2_plugin.h>
#include <stdatomic.h>

typedef struct color_converter {
    source_image *image;
    cmsHTRANSFORM to_xyz;
    bool is_gray;
    bool is_separable; // the profile is three curves and a matrix, or one curve
    // For a separable profile and integer texels: the linear sRGB that each value of each channel
    // adds. For floats: one entry, which is the colour of that primary.
    float4 *tables[3];
    uint32_t max_value;
    atomic_size_t clipped_count;
    bool has_converted;
} color_converter;

// The five parametric curves of the ICC specification, as Little CMS numbers them.
static double evaluate_curve(cmsInt32Number type, const double p[10], double x) {
    if (type == 1) return portable_pow(x, p[0]);
    double power = portable_pow(p[1] * x + p[2], p[0]);
    if (type == 2) return power;
    if (type == 3) return power + p[3];
    if (type == 4) return x >= p[4] ? power : p[3] * x;
    return x >= p[4] ? power + p[5] : p[3] * x + p[6];
}

static float4 to_linear_srgb(const color_converter *converter, float4 color) {
    float xyz[3], rgb[3] = {color[0], color[1], color[2]};
    if (converter->is_gray) {
        for (int c = 0; c < 3; c++) {
            cmsDoTransform(converter->to_xyz, &rgb[c], xyz, 1);
            color[c] = xyz[1];
        }
        return (float4){color[0], color[1], color[2], 0};
    }
    cmsDoTransform(converter->to_xyz, rgb, xyz, 1);
    // The inverse of the matrix of sRGB's primaries, adapted to D50.
    return xyz[0] * (float4){3.134186f, -0.978749f, 0.071964f} +
           xyz[1] * (float4){-1.617209f, 1.916130f, -0.228994f} +
           xyz[2] * (float4){-0.490694f, 0.033433f, 1.405754f};
}

// Whether the profile is equivalent to sRGB, so that no conversion is needed. Profiles that call
// themselves sRGB differ slightly, so it may be off by 2/255.
static bool is_srgb(const color_converter *converter) {
    for (int channels = 1; channels < 8; channels++) {
        for (int value = 0; value <= 255; value += 5) {
            float4 color = to_float4((int4){channels & 1, channels >> 1 & 1, channels >> 2, 0}) *
                           ((float)value / 255);
            float4 linear = to_linear_srgb(converter, color), converted = linear;
            srgb_encode(&converted, 1);
            if (!(max_lane(abs4(converted - color)) <= 2.0f / 255) || min_lane(linear) < -0.005f)
                return false;
        }
    }
    return true;
}

// Tabulates what each channel contributes to the linear sRGB colour, so that converting a texel
// takes three lookups.
static void build_tables(arena *memory, color_converter *converter) {
    uint32_t max = converter->max_value;
    float4 black = to_linear_srgb(converter, splat(0));
    for (int c = 0; c < 3; c++) {
        converter->tables[c] = ALLOC(memory, float4, max + 1);
        for (uint32_t value = 0; value <= max; value++) {
            float4 color = {0};
            color[c] = max ? (float)value / (float)max : 1;
            converter->tables[c][value] = to_linear_srgb(converter, color) - (c ? black : splat(0));
        }
    }
}

static inline float4 convert_color(const color_converter *converter, float4 color) {
    float4 *const *tables = converter->tables;
    if (!tables[0]) return to_linear_srgb(converter, color);
    if (!converter->max_value)
        return color[0] * *tables[0] + color[1] * *tables[1] + color[2] * *tables[2];
    int4 index = truncate4(clamp4(color, 0, 1) * (float)converter->max_value + 0.5f);
    return tables[0][index[0]] + tables[1][index[1]] + tables[2][index[2]];
}

// Converts up to SPAN texels of a row in place, and returns how many were visibly outside the sRGB
// gamut.
static size_t convert_span(const color_converter *converter, uint32_t x, size_t y) {
    image_buffer *image = converter->image->surfaces;
    bool is_float = image->depth == DEPTH_FLOAT;
    bool is_premultiplied = converter->image->premultiplied && !is_float;
    uint32_t count = span_length(image, x);
    size_t clipped_count = 0;
    float4 texels[SPAN];
    image_get_span(image, x, y, count, texels);
    for (uint32_t i = 0; i < count; i++) {
        float alpha = texels[i][3];
        if (is_premultiplied && alpha > 0) texels[i] /= alpha;
        float4 color = convert_color(converter, texels[i]);
        clipped_count +=
            alpha > 0 && (min_lane(color) < -0.03f || (!is_float && max_lane(color) > 1.05f));
        texels[i] = clamp4(color, 0, MAX_HALF);
        texels[i][3] = alpha;
    }
    if (!is_float) srgb_encode(texels, count);
    for (uint32_t i = 0; is_premultiplied && i < count; i++)
        texels[i] *= (float4){texels[i][3], texels[i][3], texels[i][3], 1};
    image_set_span(image, x, y, count, texels);
    return clipped_count;
}

static void convert_rows(void *context, size_t first, size_t end) {
    color_converter *converter = context;
    size_t clipped_count = 0;
    for (size_t y = first; y < end; y++)
        for (uint32_t x = 0; x < converter->image->surfaces->width; x += SPAN)
            clipped_count += convert_span(converter, x, y);
    atomic_fetch_add(&converter->clipped_count, clipped_count);
}

// Floats are always linear light, so only the primaries of their profile apply.
static bool floats_need_conversion(job *work, const color_converter *converter) {
    float middle = to_linear_srgb(converter, splat(0.5f))[1];
    if (middle < 0.49f || middle > 0.51f)
        job_warn(work, DIAG_IGNORED_COLOR_SPACE, in_file(converter->image->path),
                 "the ICC profile is not linear, but float texels are read as linear light; save "
                 "the image with a linear profile, or with 16-bit integers");
    for (int c = 0; c < 3; c++) {
        float4 primary = {0};
        primary[c] = 1;
        if (max_lane(abs4(to_linear_srgb(converter, primary) - primary)) > 0.002f) return true;
    }
    return false;
}

static void convert_image(job *work, void *context) {
    color_converter *converter = context;
    const image_buffer *image = converter->image->surfaces;
    bool is_float = image->depth == DEPTH_FLOAT;
    if (is_float ? !floats_need_conversion(work, converter) : is_srgb(converter)) return;
    arena *scratch = arena_begin(work->memory);
    converter->max_value = is_float ? 0 : image->depth == DEPTH_8 ? 255 : 65535;
    if (converter->is_separable || is_float) build_tables(scratch, converter);
    parallel_for(work, image->height, row_grain(image), convert_rows, converter);
    arena_end(scratch);
    converter->has_converted = true;
    double percent = 100.0 * (double)converter->clipped_count / image->width / image->height;
    if (percent >= 0.1)
        job_warn(work, DIAG_OUT_OF_GAMUT, in_file(converter->image->path),
                 "%.1f%% of the texels are outside the sRGB gamut, and were clipped; convert the "
                 "image to sRGB in an editor to control how",
                 percent);
}

// Leaves `to_xyz` NULL if the profile is damaged, or is neither RGB nor grey.
static void create_transform(cmsContext context, color_converter *converter) {
    bytes icc = converter->image->icc_profile;
    cmsHPROFILE profile = cmsOpenProfileFromMemTHR(context, icc.data, (cmsUInt32Number)icc.size);
    cmsHPROFILE xyz = cmsCreateXYZProfileTHR(context);
    if (profile && xyz) {
        converter->is_gray = cmsGetColorSpace(profile) == cmsSigGrayData;
        converter->is_separable = converter->is_gray || !(cmsIsTag(profile, cmsSigAToB0Tag) ||
                                                          cmsIsTag(profile, cmsSigAToB1Tag) ||
                                                          cmsIsTag(profile, cmsSigDToB1Tag));
        converter->to_xyz = cmsCreateTransformTHR(
            context, profile, converter->is_gray ? TYPE_GRAY_FLT : TYPE_RGB_FLT, xyz, TYPE_XYZ_FLT,
            INTENT_RELATIVE_COLORIMETRIC,
            cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOOPTIMIZE | cmsFLAGS_NOCACHE);
    }
    if (profile) cmsCloseProfile(profile);
    if (xyz) cmsCloseProfile(xyz);
}

bool convert_to_srgb(job *work, source_image *image) {
    color_converter converter = {.image = image};
    const char *ignored = image->ignored_color_space;
    if (image->icc_profile.size) {
        cmsPluginParametricCurves curves = {
            .base = {cmsPluginMagicNumber, 2060, cmsPluginParametricCurveSig, NULL},
            .nFunctions = 5,
            .FunctionTypes = {1, 2, 3, 4, 5},
            .ParameterCount = {1, 3, 4, 5, 7},
            .Evaluator = evaluate_curve};
        cmsContext context = cmsCreateContext(&curves, NULL);
        if (context) create_transform(context, &converter);
        ignored =
            converter.to_xyz ? NULL : "an ICC profile that is damaged, or is not for RGB or grey";
        bool has_failed = converter.to_xyz && !job_run(work, convert_image, &converter);
        if (converter.to_xyz) cmsDeleteTransform(converter.to_xyz);
        if (context) cmsDeleteContext(context);
        if (has_failed) job_abort(work);
    }
    if (ignored)
        job_warn(
            work, DIAG_IGNORED_COLOR_SPACE, in_file(image->path),
            "the image has %s, which is ignored, so its colours may look different; convert it "
            "to sRGB",
            ignored);
    return converter.has_converted;
}
