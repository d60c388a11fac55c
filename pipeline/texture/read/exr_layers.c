// Groups the channels of an OpenEXR file into layers, and ranks the layers by their names.
#include "pipeline/texture/read/exr_layers.h"

#include "pipeline/base/string.h"

enum { MAX_CHANNELS = 4096 };

// A layer's score is the sum of one of each of these.
enum { HAS_ONE_CHANNEL = 1, HAS_VECTOR, HAS_LUMINANCE, HAS_COLOR };
enum { NAME_UNKNOWN = 0, NAME_COMBINED = 8, NAME_COMPOSITE = 9, NAME_DEFAULT = 10 };

// The channels of a part whose names are the same up to the last dot.
typedef struct channel_group {
    const exr_attr_chlist_t *all;
    const char *prefix;
    size_t prefix_length; // with the dot
} channel_group;

static size_t get_prefix_length(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? (size_t)(dot - name) + 1 : 0;
}

static bool is_in_group(channel_group group, const char *name) {
    return !strncmp(name, group.prefix, group.prefix_length) &&
           get_prefix_length(name) == group.prefix_length;
}

static const char *find_channel(channel_group group, const char *letter, const char *word) {
    for (int i = 0; i < group.all->num_channels; i++) {
        const char *name = group.all->entries[i].name.str;
        if (is_in_group(group, name) &&
            (string_equal_ignore_case(name + group.prefix_length, letter) ||
             string_equal_ignore_case(name + group.prefix_length, word)))
            return name;
    }
    return NULL;
}

// Assigns the group's channels to `layer`. Returns their score, or 0 if they make no image.
static int assign_channels(channel_group group, int count, exr_layer *layer) {
    const char **channels = layer->channels;
    channels[0] = find_channel(group, "R", "red");
    channels[1] = find_channel(group, "G", "green");
    channels[2] = find_channel(group, "B", "blue");
    channels[3] = find_channel(group, "A", "alpha");
    const char *y = find_channel(group, "Y", "luminance");
    if (count == 1) {
        *layer = (exr_layer){layer->part, {group.prefix}, true};
        return y ? HAS_LUMINANCE : HAS_ONE_CHANNEL;
    }
    if (channels[0] || channels[1] || channels[2]) return HAS_COLOR;
    if (!y || find_channel(group, "RY", "BY")) return 0;
    if ((channels[0] = find_channel(group, "X", "X"))) {
        channels[1] = y, channels[2] = find_channel(group, "Z", "Z");
        return HAS_VECTOR;
    }
    channels[0] = y, layer->is_gray = true;
    return HAS_LUMINANCE;
}

// Blender writes "ViewLayer.Combined", and "Composite.Combined" for its compositor's result.
static int score_name(const char *name) {
    static const char *const combined[] = {"combined",   "beauty",   "rgba",  "rgb",
                                           "c",          "color",    "image", "final",
                                           "finalimage", "composite"};
    if (!*name) return NAME_DEFAULT;
    for (size_t i = 0; i < COUNT_OF(combined); i++)
        if (string_equal_ignore_case(name + get_prefix_length(name), combined[i]))
            return string_starts_with(name, "Composite") ? NAME_COMPOSITE : NAME_COMBINED;
    return NAME_UNKNOWN;
}

typedef struct layer_search {
    exr_layer best;
    const char *best_name;
    int best_score, layer_count, channel_count;
    bool is_guess;
} layer_search;

// Scores each layer in one part of the file, and keeps the best so far in `search`.
static void search_part(const image_reader *reader, const exr_attr_chlist_t *channels, int part,
                        const char *part_name, layer_search *search) {
    if ((search->channel_count += channels->num_channels) > MAX_CHANNELS)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, in_file(reader->file.path),
                 "the EXR file has more than the limit of %d channels", MAX_CHANNELS);
    for (int i = 0; i < channels->num_channels; i++) {
        const char *first = channels->entries[i].name.str;
        channel_group group = {channels, first, get_prefix_length(first)};
        int count = 0, earlier = 0;
        for (int j = 0; j < channels->num_channels; j++)
            if (is_in_group(group, channels->entries[j].name.str)) count++, earlier += j < i;
        if (earlier) continue;
        search->layer_count++;
        exr_layer layer = {.part = part};
        const char *name = group.prefix_length
                               ? string_copy_part(reader->memory, first, group.prefix_length - 1)
                               : part_name;
        int content = assign_channels(group, count, &layer);
        // A lone channel without a layer is usually depth, so its lack of a name earns nothing.
        int naming = content == HAS_ONE_CHANNEL ? NAME_UNKNOWN : score_name(name);
        if (!content || content + naming < search->best_score) continue;
        search->is_guess = content + naming == search->best_score || naming == NAME_UNKNOWN;
        if (content + naming == search->best_score) continue;
        search->best = layer, search->best_name = *name ? name : first;
        search->best_score = content + naming;
    }
}

exr_layer choose_exr_layer(const image_reader *reader, exr_const_context_t file) {
    layer_search search = {0};
    int part_count = 0;
    exr_get_count(file, &part_count);
    for (int part = 0; part < part_count; part++) {
        exr_storage_t storage;
        const exr_attr_chlist_t *channels;
        const char *name = NULL;
        if (exr_get_storage(file, part, &storage) || storage >= EXR_STORAGE_DEEP_SCANLINE ||
            exr_get_channels(file, part, &channels))
            continue;
        if (part_count > 1) exr_get_name(file, part, &name);
        search_part(reader, channels, part, name ? name : "", &search);
    }
    if (!search.best_score)
        fail_unsupported(reader,
                         "that hold only deep data, luminance with chroma, or unknown channels",
                         "save it as RGB");
    if (search.is_guess && search.layer_count > 1)
        job_warn(reader->work, DIAG_IGNORED_FEATURE, in_file(reader->file.path),
                 "the EXR file has %d layers and no single combined pass, so \"%s\" is used; save "
                 "the layer that you want as a file of its own",
                 search.layer_count, search.best_name);
    return search.best;
}
