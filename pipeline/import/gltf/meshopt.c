// Decodes buffer views with EXT_meshopt_compression or KHR_meshopt_compression.
//
// meshoptimizer decodes indices and version 0 of the attribute stream. Version 1 is newer than
// Debian's release, and is decoded here from the specification. So are the filters, because the
// library's results differ in the last bit from one processor to another.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/string.h"

#include <meshoptimizer.h>

enum {
    ATTRIBUTES_VERSION_1 = 0xA1,
    GROUP_SIZE = 16,
    MAX_BLOCK_ELEMENTS = 256,
    MAX_STRIDE = 256,
    MAX_RATIO = 1024, // of decoded to compressed bytes, which no mode can exceed
};

typedef struct byte_stream {
    const uint8_t *at, *end;
} byte_stream;

// Returns the next `size` bytes, or NULL if the stream ends before them.
static const uint8_t *take_bytes(byte_stream *stream, size_t size) {
    if (size > (size_t)(stream->end - stream->at)) return NULL;
    stream->at += size;
    return stream->at - size;
}

// Decodes 16 deltas of `bits` bits each. A delta of all ones stands for a whole byte that follows.
static bool decode_group(byte_stream *stream, uint32_t bits, uint8_t *deltas) {
    const uint8_t *packed = take_bytes(stream, GROUP_SIZE * bits / 8);
    if (!packed) return false;
    uint32_t mask = (1u << bits) - 1;
    for (uint32_t i = 0; i < GROUP_SIZE; i++) {
        uint32_t shift = bits == 1 ? i % 8 : 8 - bits - i * bits % 8;
        deltas[i] = (uint8_t)(bits ? (uint32_t)packed[i * bits / 8] >> shift & mask : 0);
        if (bits == 0 || bits == 8 || deltas[i] != mask) continue;
        const uint8_t *whole = take_bytes(stream, 1);
        if (!whole) return false;
        deltas[i] = *whole;
    }
    return true;
}

// Decodes the deltas of one byte position, for all the elements of a block.
static bool decode_deltas(byte_stream *stream, uint32_t control, size_t count, uint8_t *deltas) {
    enum { CONTROL_ZERO = 2, CONTROL_LITERAL = 3 };
    static const uint8_t bit_counts[] = {0, 1, 2, 4, 8};
    if (control == CONTROL_ZERO) {
        memset(deltas, 0, count);
        return true;
    }
    size_t groups = (count + GROUP_SIZE - 1) / GROUP_SIZE;
    const uint8_t *data = take_bytes(stream, control == CONTROL_LITERAL ? count : (groups + 3) / 4);
    if (!data) return false;
    if (control == CONTROL_LITERAL) memcpy(deltas, data, count);
    for (size_t g = 0; control != CONTROL_LITERAL && g < groups; g++)
        if (!decode_group(stream, bit_counts[control + ((uint32_t)data[g / 4] >> g % 4 * 2 & 3u)],
                          deltas + g * GROUP_SIZE))
            return false;
    return true;
}

// Applies a delta to four bytes of an element: as four bytes, two halves, or a rotated XOR.
static uint32_t apply_delta(uint32_t previous, uint32_t delta, uint32_t channel_mode) {
    uint32_t rotation = channel_mode >> 4;
    if ((channel_mode & 15) == 2) return previous ^ (delta >> rotation | delta << (-rotation & 31));
    uint32_t bits = channel_mode == 0 ? 8 : 16, mask = (1u << bits) - 1, result = 0;
    for (uint32_t shift = 0; shift < 32; shift += bits) {
        uint32_t zigzag = delta >> shift & mask;
        result |= (((previous >> shift) + (zigzag >> 1 ^ -(zigzag & 1))) & mask) << shift;
    }
    return result;
}

static bool decode_attributes_v1(uint8_t *out, size_t count, size_t stride, bytes compressed) {
    size_t channels = stride / 4, tail_size = stride + channels;
    size_t padded_tail_size = tail_size < 24 ? 24 : tail_size;
    if (compressed.size < 1 + padded_tail_size) return false;
    const uint8_t *end = compressed.data + compressed.size, *modes = end - channels;
    for (size_t c = 0; c < channels; c++)
        if (modes[c] > 1 && (modes[c] & 15) != 2) return false;
    uint32_t previous[MAX_STRIDE / 4];
    memcpy(previous, end - tail_size, stride);

    byte_stream stream = {compressed.data + 1, end - padded_tail_size};
    size_t block_size = 8192 / stride / GROUP_SIZE * GROUP_SIZE;
    if (block_size > MAX_BLOCK_ELEMENTS) block_size = MAX_BLOCK_ELEMENTS;
    for (size_t first = 0; first < count; first += block_size) {
        size_t elements = count - first < block_size ? count - first : block_size;
        const uint8_t *controls = take_bytes(&stream, channels);
        if (!controls) return false;
        for (size_t c = 0; c < channels; c++) {
            uint8_t deltas[4][MAX_BLOCK_ELEMENTS];
            for (uint32_t b = 0; b < 4; b++)
                if (!decode_deltas(&stream, controls[c] >> 2 * b & 3u, elements, deltas[b]))
                    return false;
            for (size_t i = 0; i < elements; i++) {
                const uint8_t delta[4] = {deltas[0][i], deltas[1][i], deltas[2][i], deltas[3][i]};
                previous[c] = apply_delta(previous[c], read_u32(delta), modes[c]);
                memcpy(out + (first + i) * stride + 4 * c, &previous[c], 4);
            }
        }
    }
    return stream.at == stream.end;
}

// A filter maps four signed components to four. `max` is the largest value of a component.
typedef void vector_filter(const int32_t in[4], int32_t max, double out[4]);

static void filter_octahedral(const int32_t in[4], int32_t max, double out[4]) {
    double one = in[2] ? in[2] : 1, x = in[0] / one, y = in[1] / one, z = 1 - fabs(x) - fabs(y);
    double fold = fmin(z, 0);
    vec3 normal = vec3_normalize((vec3){x - copysign(fold, x), y - copysign(fold, y), z});
    out[0] = normal.x * max;
    out[1] = normal.y * max;
    out[2] = normal.z * max;
    out[3] = in[3];
}

static void filter_quaternion(const int32_t in[4], int32_t max, double out[4]) {
    int32_t largest = in[3] & 3;
    double remainder = 1;
    for (int32_t i = 0; i < 3; i++) {
        double value = in[i] * sqrt(0.5) / (in[3] | 3);
        remainder -= value * value;
        out[(largest + 1 + i) % 4] = value * max;
    }
    out[largest] = sqrt(fmax(remainder, 0)) * max;
}

// The input is YCoCg and alpha, whose highest set bit gives the precision. The output is unsigned.
static void filter_color(const int32_t in[4], int32_t max, double out[4]) {
    int32_t mask = 2 * max + 1, luma = in[0] & mask, one = 1;
    while (one < (in[3] & mask)) one = 2 * one + 1;
    int32_t alpha = in[3] & one >> 1;
    const int32_t rgba[4] = {luma + in[1] - in[2], luma + in[2], luma - in[1] - in[2],
                             alpha << 1 | (alpha & 1)};
    for (int i = 0; i < 4; i++) out[i] = fmin(fmax((double)rgba[i] / one, 0), 1) * mask;
}

static void apply_vector_filter(vector_filter *filter, uint8_t *data, size_t count, size_t stride) {
    size_t size = stride / 4;
    for (uint8_t *element = data; element < data + count * stride; element += stride) {
        int32_t in[4];
        double out[4];
        for (size_t i = 0; i < 4; i++)
            in[i] = size == 1 ? (int8_t)element[i] : (int16_t)read_u16(element + 2 * i);
        filter(in, size == 1 ? INT8_MAX : INT16_MAX, out);
        for (size_t i = 0; i < 4; i++)
            memcpy(element + i * size, &(int32_t){(int32_t)round(out[i])}, size);
    }
}

// Each word is a signed 24-bit mantissa below a signed 8-bit exponent.
static void apply_exponential_filter(uint8_t *data, size_t size) {
    for (uint8_t *word = data; word < data + size; word += 4) {
        int32_t mantissa = (int32_t)((read_u32(word) & 0xFFFFFF) ^ 0x800000) - 0x800000;
        memcpy(word, &(float){ldexpf((float)mantissa, (int8_t)word[3])}, 4);
    }
}

static void apply_filter(gltf_document *document, const json_t *extension, uint8_t *data,
                         size_t count, size_t stride) {
    const char *name = gltf_get_string(document, extension, "filter", "NONE");
    if (string_equal(name, "OCTAHEDRAL") && (stride == 4 || stride == 8))
        apply_vector_filter(filter_octahedral, data, count, stride);
    else if (string_equal(name, "QUATERNION") && stride == 8)
        apply_vector_filter(filter_quaternion, data, count, stride);
    else if (string_equal(name, "COLOR") && (stride == 4 || stride == 8))
        apply_vector_filter(filter_color, data, count, stride);
    else if (string_equal(name, "EXPONENTIAL") && stride % 4 == 0)
        apply_exponential_filter(data, count * stride);
    else if (!string_equal(name, "NONE"))
        gltf_fail(document, DIAG_INVALID_DATA, extension, "filter",
                  "is not a filter for a byteStride of %zu", stride);
}

bytes gltf_decode_meshopt(gltf_reader *reader, const json_t *extension, bytes compressed) {
    gltf_document *document = reader->document;
    uint64_t count = gltf_require_uint(document, extension, "count"),
             stride = gltf_require_uint(document, extension, "byteStride");
    const char *mode = gltf_get_string(document, extension, "mode", "");
    bool is_attributes = string_equal(mode, "ATTRIBUTES"),
         is_triangles = string_equal(mode, "TRIANGLES");
    if (!is_attributes && !is_triangles && !string_equal(mode, "INDICES"))
        gltf_fail(document, DIAG_INVALID_DATA, extension, "mode",
                  "must be ATTRIBUTES, TRIANGLES or INDICES");
    if (is_attributes ? stride == 0 || stride % 4 != 0 || stride > MAX_STRIDE
                      : (stride != 2 && stride != 4) || (is_triangles && count % 3 != 0))
        gltf_fail(document, DIAG_INVALID_DATA, extension, NULL,
                  "has a count or a byteStride that its mode does not allow");
    if (compressed.size == 0 || count * stride > (uint64_t)MAX_RATIO * compressed.size)
        gltf_fail(document, DIAG_INVALID_DATA, extension, "count",
                  "is more than %zu compressed bytes can hold", compressed.size);
    if (count * stride > INT32_MAX)
        gltf_fail(document, DIAG_LIMIT_EXCEEDED, extension, "count",
                  "gives 2 GiB of data or more; split the file");

    uint8_t *data = arena_alloc(reader->scratch, count, stride);
    const uint8_t *in = compressed.data;
    bool is_valid;
    if (is_attributes && *in == ATTRIBUTES_VERSION_1)
        is_valid = decode_attributes_v1(data, count, stride, compressed);
    else if (is_attributes)
        is_valid = meshopt_decodeVertexBuffer(data, count, stride, in, compressed.size) == 0;
    else if (is_triangles)
        is_valid = meshopt_decodeIndexBuffer(data, count, stride, in, compressed.size) == 0;
    else
        is_valid = meshopt_decodeIndexSequence(data, count, stride, in, compressed.size) == 0;
    if (!is_valid)
        gltf_fail(document, DIAG_INVALID_DATA, extension, NULL, "has damaged compressed data");
    apply_filter(document, extension, data, count, stride);
    return (bytes){data, count * stride};
}
