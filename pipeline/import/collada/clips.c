// Groups channels into clips: those that <animation_clip> names, and one for the remaining
// channels.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

typedef struct clip_reader {
    collada_reader *reader;
    double frame_rate; // as the file states it, or 0
    bool *is_in_clip;  // by channel
} clip_reader;

// Returns the <node> whose transform a channel animates, or NULL.
static xml_element *find_animated_node(collada_reader *reader, const collada_channel *channel) {
    if (!channel->target || !xml_has_tag(channel->target->parent, "node")) return NULL;
    const collada_node *node = channel->target->parent->cache;
    collada_charge(reader, channel->element, node->transforms.count);
    EACH(const collada_transform, item, node->transforms) {
        if (item->element == channel->target && channel->first_value < item->value_count)
            return channel->target->parent;
    }
    return NULL;
}

// Bakes the morph weights that a channel animates, and returns whether there are any. `baked` has
// the morphs that the clip already animates.
static bool bake_morphs(collada_reader *reader, scene_clip *clip, collada_range range,
                        const collada_channel *channel, hash_table *baked) {
    bool found = false;
    collada_charge(reader, channel->element, reader->morph_sets.count / 16);
    EACH(const collada_morph_set, set, reader->morph_sets) {
        if (channel->target != set->weights->element &&
            channel->target != set->weights->array_element)
            continue;
        for (uint32_t c = 0; c < channel->width && channel->first_value + c < set->count; c++) {
            uint32_t morph = set->first_morph + channel->first_value + c;
            if (hash_table_add(baked, &morph, sizeof morph, clip->tracks.count) ==
                clip->tracks.count)
                collada_bake_morph(reader, clip, range, channel, c, morph);
            found = true;
        }
    }
    return found;
}

static collada_range find_key_range(collada_channel_list channels) {
    collada_range range = {0, 0};
    EACH(const collada_channel *const, channel, channels) {
        const collada_source *times = (*channel)->times;
        range.start = fmin(range.start, collada_value(times, 0, 0));
        range.end = fmax(range.end, collada_value(times, times->count - 1, 0));
    }
    return range;
}

// Estimates the rate from the source's own keys, since baking adds more.
static double guess_frame_rate(collada_reader *reader, collada_channel_list channels) {
    arena *scratch = arena_begin(reader->scratch);
    scene_clip clip = {0};
    EACH(const collada_channel *const, channel, channels) {
        scene_track track = {0};
        for (uint32_t key = 0; key < (*channel)->times->count && key < 64; key++)
            PUSH(scratch, track.keys,
                 (scene_key){.time = collada_value((*channel)->times, key, 0)});
        PUSH(scratch, clip.tracks, track);
    }
    double rate = clip_guess_frame_rate(reader->work, &clip);
    arena_end(scratch);
    return rate;
}

// `element` is for messages. A clip that animates nothing is added only if `keep_empty` is set.
static void add_clip(clip_reader *c, const xml_element *element, const char *name,
                     collada_range range, collada_channel_list channels, bool keep_empty) {
    collada_reader *reader = c->reader;
    scene_clip clip = {.name = string_copy(reader->work->memory, name),
                       .duration = range.end - range.start,
                       .frame_rate =
                           c->frame_rate > 0 ? c->frame_rate : guess_frame_rate(reader, channels)};
    clip.first_frame = range.start * clip.frame_rate;
    clip_check(reader->work, collada_location(reader, element), &clip);

    arena *scratch = arena_begin(reader->scratch);
    hash_table group_indices = {.memory = scratch}, baked_morphs = {.memory = scratch};
    LIST(collada_channel_list) groups = {0}; // the channels of each node
    RESERVE(scratch, groups, 1);
    EACH(const collada_channel *const, item, channels) {
        const collada_channel *channel = *item;
        const xml_element *node = find_animated_node(reader, channel);
        if (node) {
            uint32_t key = (uint32_t)(node - reader->root);
            uint32_t group = hash_table_add(&group_indices, &key, sizeof key, groups.count);
            if (group == groups.count) PUSH(scratch, groups, (collada_channel_list){0});
            PUSH(scratch, groups.items[group], channel);
        } else if (!bake_morphs(reader, &clip, range, channel, &baked_morphs) &&
                   collada_channel_varies(channel)) {
            collada_ignore(reader, channel->element,
                           string_format(scratch, "the animation of \"%s\"",
                                         xml_attribute(channel->element, "target")));
        }
    }
    EACH(const collada_channel_list, group, groups) {
        collada_bake_node(reader, &clip, range, *group, group->items[0]->target->parent);
    }
    arena_end(scratch);
    if (clip.tracks.count || keep_empty) PUSH(reader->work->memory, reader->model->clips, clip);
}

// Appends the channels inside an <animation>, which are adjacent in the reader's list.
static void collect_channels(clip_reader *c, const xml_element *animation,
                             collada_channel_list *channels) {
    collada_reader *reader = c->reader;
    uint32_t first = 0;
    for (uint32_t end = reader->channels.count; first < end;) {
        uint32_t middle = first + (end - first) / 2;
        if (reader->channels.items[middle].element < animation)
            first = middle + 1;
        else
            end = middle;
    }
    for (; first < reader->channels.count && reader->channels.items[first].element < animation->end;
         first++) {
        collada_charge(reader, animation, 16);
        PUSH(reader->scratch, *channels, &reader->channels.items[first]);
        c->is_in_clip[first] = true;
    }
}

static void read_named_clip(clip_reader *c, xml_element *element) {
    collada_reader *reader = c->reader;
    collada_channel_list channels = {0};
    XML_EACH(instance, element, "instance_animation") {
        const char *url = xml_attribute(instance, "url");
        const xml_element *animation = collada_find(reader, url, "animation");
        if (animation)
            collect_channels(c, animation, &channels);
        else
            job_warn(reader->work, DIAG_BROKEN_REFERENCE, collada_location(reader, instance),
                     "clip \"%s\" refers to \"%s\", and no <animation> has that id",
                     collada_name(element), url);
    }
    if (!xml_child(element, "instance_animation")) collect_channels(c, reader->root, &channels);
    collada_range range = {collada_number_attribute(reader, element, "start", 0),
                           collada_number_attribute(reader, element, "end", -INFINITY)};
    if (range.end <= range.start && (range.end < range.start || range.end == 0))
        range.end = fmax(find_key_range(channels).end, range.start);
    add_clip(c, element, collada_name(element), range, channels, true);
}

// Returns the outermost <animation> that contains all the channels, if there is one.
static const xml_element *find_outer_animation(collada_channel_list channels) {
    const xml_element *animation = channels.items[0]->element->parent;
    while (xml_has_tag(animation->parent, "animation")) animation = animation->parent;
    return LAST(channels)->element < animation->end ? animation : NULL;
}

static void add_unnamed_clip(clip_reader *c, collada_channel_list channels) {
    const xml_element *animation = find_outer_animation(channels);
    const char *name = xml_attribute(animation, "name");
    add_clip(c, channels.items[0]->element, *name ? name : "animation", find_key_range(channels),
             channels, false);
}

// Animations outside any clip all play together. But where two set the same value, the file must
// mean them as separate takes, so the second starts a new clip.
static void read_remaining_channels(clip_reader *c) {
    collada_reader *reader = c->reader;
    collada_channel_list take = {0};
    hash_table targets = {.memory = reader->scratch}; // their channels' positions in `take`
    for (uint32_t i = 0; i < reader->channels.count; i++) {
        if (c->is_in_clip[i]) continue;
        const collada_channel *channel = &reader->channels.items[i];
        const char *address = xml_attribute(channel->element, "target");
        uint32_t earlier = hash_table_add_name(&targets, address, take.count);
        PUSH(reader->scratch, take, channel);
        // The new take begins where this channel's outermost animation does.
        uint32_t split = take.count - 1;
        while (earlier < split &&
               find_outer_animation((collada_channel_list){take.items + split - 1, 2, 2}))
            split--;
        if (earlier >= split) continue;
        add_unnamed_clip(c, (collada_channel_list){take.items, split, split});
        i = (uint32_t)(take.items[split] - reader->channels.items) - 1;
        take.count = 0;
        targets = (hash_table){.memory = reader->scratch};
    }
    if (take.count) add_unnamed_clip(c, take);
}

void collada_read_clips(collada_reader *reader, xml_element *visual_scene) {
    double rate = collada_number(reader, collada_find_extra(visual_scene, "frame_rate"), 0);
    clip_reader c = {reader, rate >= 1 && rate <= 1000 ? rate : 0,
                     ALLOC(reader->scratch, bool, reader->channels.count)};
    XML_EACH(library, reader->root, "library_animation_clips") {
        XML_EACH(clip, library, "animation_clip") read_named_clip(&c, clip);
    }
    read_remaining_channels(&c);
}
