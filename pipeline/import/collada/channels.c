// Reads animation channels, resolves their targets, and evaluates their samplers.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

typedef enum interpolation { LINEAR, STEP, BEZIER, HERMITE, UNSUPPORTED } interpolation;

static interpolation get_interpolation(const collada_channel *channel, uint32_t key) {
    static const char *const names[] = {"LINEAR", "STEP", "BEZIER", "HERMITE"};
    const collada_source *source = channel->interpolations;
    if (!source || source->count == 0) return LINEAR;
    const char *name = collada_word(source, key < source->count ? key : source->count - 1);
    interpolation type = LINEAR;
    while (type < UNSUPPORTED && !string_equal_ignore_case(name, names[type])) type++;
    bool has_tangents = channel->in_tangents && channel->out_tangents;
    return (type == BEZIER || type == HERMITE) && !has_tangents ? LINEAR : type;
}

// Follows "id/sid/sid". Ids and sids may contain dots, so the caller has removed any selector.
static xml_element *resolve_path(collada_reader *reader, const xml_element *channel, char *path) {
    const char *id = string_split(&path, '/');
    // An id should be unique, but a node may share one with its geometry.
    xml_element *found = collada_find_within(reader, reader->root, "id", id, "node");
    if (!found) found = collada_find_within(reader, reader->root, "id", id, NULL);
    if (string_equal(id, ".")) found = channel->parent;
    while (found && path) {
        const char *sid = string_split(&path, '/');
        xml_element *scope = found;
        found = NULL;
        XML_EACH_CHILD(child, scope) {
            collada_charge(reader, channel, 1);
            if (!found && string_equal(xml_attribute(child, "sid"), sid)) found = child;
        }
        if (!found) found = collada_find_within(reader, scope, "sid", sid, NULL);
    }
    return found;
}

// Returns the index of the value that ".X" or ".ANGLE" selects, or KILN_NONE.
static uint32_t member_index(const xml_element *target, const char *member) {
    static const char *const groups[] = {"xyzw", "rgba", "stpq", "uv"};
    if (string_equal_ignore_case(member, "ANGLE")) return xml_has_tag(target, "skew") ? 0 : 3;
    for (size_t i = 0; i < COUNT_OF(groups) && strlen(member) == 1; i++) {
        const char *found = strchr(groups[i], ascii_lower(*member));
        if (found) return (uint32_t)(found - groups[i]);
    }
    return KILN_NONE;
}

// Sets the channel's target and first value. Returns whether the address selects a single value.
static bool resolve_target(collada_reader *reader, collada_channel *channel) {
    const char *address = xml_attribute(channel->element, "target");
    channel->target = resolve_path(reader, channel->element, string_copy(reader->scratch, address));
    if (channel->target) return false;

    char *path = string_copy(reader->scratch, address);
    uint32_t indices[2], index_count = 0;
    for (char *open; index_count < 2 && string_ends_with_ignore_case(path, ")") &&
                     (open = strrchr(path, '(')) && ascii_is_digit(open[1]);
         *open = '\0')
        indices[index_count++] = (uint32_t)fmin((double)strtoull(open + 1, NULL, 10), 1e8);
    char *dot = index_count ? NULL : strrchr(path, '.');
    if (!index_count && !dot) return false;
    if (dot) *dot = '\0';
    channel->target = resolve_path(reader, channel->element, path);
    // Most exporters write a matrix element as (column)(row).
    channel->has_two_indices = index_count == 2;
    channel->first_value = dot                ? member_index(channel->target, dot + 1)
                           : index_count == 2 ? 4 * indices[0] + indices[1]
                                              : indices[0];
    if (channel->first_value == KILN_NONE) channel->target = NULL;
    return true;
}

static const collada_source *read_tangents(collada_reader *reader, xml_element *sampler,
                                           const char *semantic, const collada_channel *channel) {
    const xml_element *input = collada_find_input(sampler, semantic);
    const collada_source *source = input ? collada_read_source(reader, input, 1) : NULL;
    if (!source || (source->count >= channel->times->count && source->max_width >= channel->width))
        return source;
    collada_ignore(reader, input, "a list of tangents that is too short for its keys");
    return NULL;
}

static void check_keys(collada_reader *reader, const collada_channel *channel) {
    const char *address = xml_attribute(channel->element, "target");
    collada_charge(reader, channel->element, (uint64_t)channel->times->count * channel->width);
    if (channel->values->count < channel->times->count)
        job_fail(reader->work, DIAG_INVALID_DATA, collada_location(reader, channel->element),
                 "\"%s\" has %u key times, but %u values", address, channel->times->count,
                 channel->values->count);
    for (uint32_t key = 0; key < channel->times->count; key++) {
        double time = collada_value(channel->times, key, 0);
        if (!(fabs(time) <= FLT_MAX) || (key && time < collada_value(channel->times, key - 1, 0)))
            job_fail(reader->work, DIAG_INVALID_DATA,
                     collada_location(reader, channel->times->element),
                     "key %u of \"%s\" is out of order, or its time is not finite", key, address);
        if (get_interpolation(channel, key) == UNSUPPORTED)
            collada_ignore(reader, channel->element,
                           "interpolation other than STEP, LINEAR, BEZIER and HERMITE");
    }
}

static void check_extrapolation(collada_reader *reader, const xml_element *sampler,
                                const char *attribute) {
    const char *mode = xml_attribute(sampler, attribute);
    if (*mode && !string_equal(mode, "UNDEFINED") && !string_equal(mode, "CONSTANT"))
        collada_ignore(reader, sampler,
                       string_format(reader->scratch, "the %s %s of a sampler", attribute, mode));
}

static void read_channel(collada_reader *reader, xml_element *element) {
    collada_channel channel = {.element = xml_consume(element)};
    const char *url = xml_attribute(element, "source");
    xml_element *sampler = xml_consume(
        collada_find_within(reader, element->parent, "id", url + (*url == '#'), "sampler"));
    if (!sampler) sampler = collada_follow(reader, element, "source", "sampler");
    bool is_single = resolve_target(reader, &channel);
    channel.times = collada_read_input(reader, sampler, "INPUT", 1);
    channel.values = collada_read_input(reader, sampler, "OUTPUT", 1);
    channel.width = is_single ? 1 : channel.values->max_width;
    // Some exporters describe matrices as a list of single floats.
    if (xml_has_tag(channel.target, "matrix") && !is_single && channel.values->stride == 1 &&
        channel.values->array->numbers.count / 16 >= channel.times->count &&
        channel.values->offset == 0) {
        collada_source *matrices = COPY(reader->scratch, channel.values, 1);
        matrices->stride = matrices->width = matrices->max_width = channel.width = 16;
        matrices->count = channel.times->count;
        for (uint32_t i = 0; i < 16; i++) matrices->components[i] = i;
        channel.values = matrices;
    }
    if (xml_has_tag(channel.target, "rotate") && !is_single && channel.width == 1)
        channel.first_value = 3;
    const xml_element *interpolations = collada_find_input(sampler, "INTERPOLATION");
    if (interpolations) channel.interpolations = collada_read_source(reader, interpolations, 0);
    channel.in_tangents = read_tangents(reader, sampler, "IN_TANGENT", &channel);
    channel.out_tangents = read_tangents(reader, sampler, "OUT_TANGENT", &channel);
    check_extrapolation(reader, sampler, "pre_behavior");
    check_extrapolation(reader, sampler, "post_behavior");
    check_keys(reader, &channel);
    if (channel.times->count == 0) return;
    if (channel.target && xml_has_tag(channel.target->parent, "node"))
        collada_read_node(reader, channel.target->parent)->is_animated = true;
    PUSH(reader->scratch, reader->channels, channel);
}

// A file that would animate the last row of a matrix must mean (row)(column) instead.
static void fix_matrix_indices(collada_reader *reader) {
    bool is_transposed = false;
    EACH(const collada_channel, channel, reader->channels) {
        if (channel->has_two_indices && channel->first_value >= 12 && channel->first_value < 15)
            is_transposed |=
                collada_channel_varies(channel) || collada_value(channel->values, 0, 0) != 0;
    }
    EACH(collada_channel, channel, reader->channels) {
        if (is_transposed && channel->has_two_indices && channel->first_value < 16)
            channel->first_value = channel->first_value % 4 * 4 + channel->first_value / 4;
    }
}

void collada_read_channels(collada_reader *reader) {
    EACH(xml_element, element, reader->document.elements) {
        if (xml_has_tag(element, "channel") && xml_has_tag(element->parent, "animation"))
            read_channel(reader, element);
    }
    fix_matrix_indices(reader);
}

bool collada_channel_is_curved(const collada_channel *channel) {
    for (uint32_t key = 0; key + 1 < channel->times->count; key++) {
        interpolation type = get_interpolation(channel, key);
        if (type == BEZIER || type == HERMITE) return true;
    }
    return false;
}

bool collada_channel_varies(const collada_channel *channel) {
    for (uint32_t key = 1; key < channel->times->count; key++)
        for (uint32_t c = 0; c < channel->width; c++)
            if (collada_value(channel->values, key, c) != collada_value(channel->values, 0, c))
                return true;
    return false;
}

typedef struct control_point {
    double time, value;
} control_point;

// Returns the Bezier control point that follows a key (`side` 1) or precedes it (`side` -1).
static control_point get_control_point(const collada_channel *channel, uint32_t key,
                                       uint32_t component, interpolation type, double side,
                                       double duration) {
    const collada_source *tangents = side > 0 ? channel->out_tangents : channel->in_tangents;
    double time = collada_value(channel->times, key, 0);
    double value = collada_value(channel->values, key, component);
    if (tangents->max_width < 2 * channel->width) {
        // One number per tangent, as in version 1.4.0, is relative to the key's value.
        double offset = collada_value(tangents, key, component) / (type == HERMITE ? 3 : 1);
        return (control_point){time + side * duration / 3, value + side * offset};
    }
    control_point stored = {collada_value(tangents, key, 2 * component),
                            collada_value(tangents, key, 2 * component + 1)};
    if (type == BEZIER) return stored;
    return (control_point){time + side * stored.time / 3, value + side * stored.value / 3};
}

static double bezier(double a, double b, double c, double d, double t) {
    double s = 1 - t;
    return s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
}

static double evaluate_cubic(const collada_channel *channel, uint32_t key, uint32_t component,
                             interpolation type, double fraction) {
    double start = collada_value(channel->times, key, 0);
    double duration = collada_value(channel->times, key + 1, 0) - start;
    control_point out = get_control_point(channel, key, component, type, 1, duration);
    control_point in = get_control_point(channel, key + 1, component, type, -1, duration);
    double x1 = fmin(fmax((out.time - start) / duration, 0), 1);
    double x2 = fmin(fmax((in.time - start) / duration, 0), 1);
    double t = fraction;
    if (fabs(x1 - 1.0 / 3) + fabs(x2 - 2.0 / 3) > 1e-6) {
        // Time is monotonic in the parameter, so bisection finds it.
        t = 0.5;
        for (int bit = 2; bit < 32; bit++)
            t += ldexp(bezier(0, x1, x2, 1, t) < fraction ? 1 : -1, -bit);
    }
    return bezier(collada_value(channel->values, key, component), out.value, in.value,
                  collada_value(channel->values, key + 1, component), t);
}

// Interpolates translation, rotation and scale, since blending the elements would shrink the node.
static void interpolate_matrices(const collada_channel *channel, uint32_t key, double fraction,
                                 double *values) {
    transform ends[2];
    for (uint32_t end = 0; end < 2; end++) {
        for (uint32_t c = 0; c < 16; c++) values[c] = collada_value(channel->values, key + end, c);
        ends[end] = collada_decompose(collada_matrix(values), (vec3){1, 1, 1});
    }
    affine matrix =
        affine_from((transform){vec3_lerp(ends[0].translation, ends[1].translation, fraction),
                                quat_slerp(ends[0].rotation, ends[1].rotation, fraction),
                                vec3_lerp(ends[0].scale, ends[1].scale, fraction)});
    for (int c = 0; c < 12; c++) values[c] = matrix.m[c / 4][c % 4];
}

void collada_evaluate_channel(const collada_channel *channel, double time, bool before_step,
                              double *values) {
    uint32_t count = channel->times->count, next = 0;
    for (uint32_t end = count; next < end;) {
        uint32_t middle = next + (end - next) / 2;
        double key_time = collada_value(channel->times, middle, 0);
        if (key_time < time || (key_time == time && !before_step))
            next = middle + 1;
        else
            end = middle;
    }
    uint32_t key = next ? next - 1 : 0;
    interpolation type = next == 0 || next == count ? STEP : get_interpolation(channel, key);
    double start = collada_value(channel->times, key, 0);
    double fraction =
        type == STEP ? 0 : (time - start) / (collada_value(channel->times, next, 0) - start);
    bool is_cubic = type == BEZIER || type == HERMITE, is_between = fraction > 0 && fraction < 1;
    if (is_between && !is_cubic && channel->width == 16 && xml_has_tag(channel->target, "matrix")) {
        interpolate_matrices(channel, key, fraction, values);
        return;
    }
    for (uint32_t c = 0; c < channel->width; c++) {
        values[c] = collada_value(channel->values, fraction < 1 ? key : next, c);
        if (is_between)
            values[c] =
                is_cubic
                    ? evaluate_cubic(channel, key, c, type, fraction)
                    : values[c] + (collada_value(channel->values, next, c) - values[c]) * fraction;
    }
}
