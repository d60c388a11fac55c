// The reader of COLLADA 1.4 and 1.5: what its files share.
#ifndef PIPELINE_COLLADA_READER_H
#define PIPELINE_COLLADA_READER_H

#include "pipeline/import/collada/xml.h"
#include "pipeline/import/ignored.h"
#include "pipeline/scene/limits.h"

enum { COLLADA_MAX_WIDTH = 32 }; // values in one item of a source: a matrix's 2D tangents

// The contents of an array element, which holds either numbers or names.
typedef struct collada_array {
    LIST(double) numbers;
    string_list names;
} collada_array;

// A <source>: an array, seen through its accessor as `count` items.
typedef struct collada_source {
    xml_element *element, *array_element;
    const collada_array *array;
    uint32_t count, offset, stride;
    uint32_t width;                         // the values of an item that named params cover
    uint32_t max_width;                     // those, and the ones after the last param
    uint32_t components[COLLADA_MAX_WIDTH]; // the position of each within the stride
} collada_source;

typedef enum collada_transform_type {
    COLLADA_TRANSLATE,
    COLLADA_ROTATE,
    COLLADA_SCALE,
    COLLADA_MATRIX,
    COLLADA_LOOKAT,
    COLLADA_SKEW,
    COLLADA_TRANSFORM_TYPE_COUNT
} collada_transform_type;

// One of the transform elements of a node. Their product, in order, is its local transform.
typedef struct collada_transform {
    collada_transform_type type;
    uint32_t value_count;
    double values[16];
    const xml_element *element;
} collada_transform;

// A <node>. Through <instance_node>, it may stand for several nodes of the scene.
typedef struct collada_node {
    LIST(collada_transform) transforms;
    index_list scene_nodes;
    bool is_animated;
} collada_node;

// A <channel> with its <sampler>.
typedef struct collada_channel {
    xml_element *element;
    xml_element *target;  // a transform element, the array of a morph's weights, or anything else
    uint32_t first_value; // the first of the target's values that it sets
    uint32_t width;       // how many it sets
    bool has_two_indices; // the target is written as (i)(j)
    const collada_source *times, *values, *interpolations, *in_tangents, *out_tangents;
} collada_channel;

// An <instance_geometry> or <instance_controller>, where it stands in the scene.
typedef struct collada_instance {
    xml_element *element;
    uint32_t node;
    uint32_t scope; // which expansion of an <instance_node> it is in, or 0
    bool is_hidden;
} collada_instance;

// The morphs of the scene whose weights come from one <source>.
typedef struct collada_morph_set {
    const collada_source *weights;
    uint32_t first_morph, count;
} collada_morph_set;

typedef struct collada_reader {
    const import_source *source;
    job *work;
    arena *scratch;
    scene *model;
    xml_document document;
    xml_element *root;
    const char *authoring_tool;
    read_budget budget;
    ignored_features ignored;
    bool has_decimal_comma;

    hash_table element_groups; // indices into `groups`, by an attribute's name and value
    LIST(index_list) groups;   // elements that share an id, a sid or a name, in document order
    hash_table scene_nodes;    // by element and scope
    index_list scope_parents;
    hash_table materials; // by element and UV sets
    LIST(collada_instance) instances;
    LIST(collada_channel) channels; // in document order
    LIST(collada_morph_set) morph_sets;
} collada_reader;

// references.c

void collada_index_elements(collada_reader *reader);

// Returns the first element within `scope`, itself included, whose `attribute` ("id", "sid" or
// "name") has that value, or NULL. Unless `tag` is NULL, the element must also have that tag.
xml_element *collada_find_within(collada_reader *reader, const xml_element *scope,
                                 const char *attribute, const char *value, const char *tag);

// Returns the element that a URL such as "#hips" names, or NULL.
xml_element *collada_find(collada_reader *reader, const char *url, const char *tag);

// The same for the URL in an attribute, but fails the job if there is no such element.
xml_element *collada_follow(collada_reader *reader, const xml_element *referrer,
                            const char *attribute, const char *tag);

// Returns whether an element is an <extra> or a vendor's <technique>.
bool collada_is_extension(const xml_element *element);

// Returns the first element with that tag inside any <extra> or vendor <technique> of `owner`, or
// NULL.
xml_element *collada_find_extra(xml_element *owner, const char *tag);

// Returns the <input> child with that semantic, or NULL.
xml_element *collada_find_input(xml_element *parent, const char *semantic);

// Returns an element's name, or else its id, its sid or its tag.
const char *collada_name(const xml_element *element);

source_location collada_location(collada_reader *reader, const xml_element *element);

// Charges `count` numbers to the read budget, and fails the job if that is exhausted.
void collada_charge(collada_reader *reader, const xml_element *element, uint64_t count);

// values.c

// Parses an element's text as exactly `count` finite numbers.
void collada_read_numbers(collada_reader *reader, const xml_element *element, double *numbers,
                          uint32_t count);

// Parses up to `capacity` numbers, stopping at anything else, and returns how many there were.
uint32_t collada_parse_numbers(collada_reader *reader, const char *text, double *numbers,
                               uint32_t capacity);

// These return `fallback` unless there is a finite number, or "true" or "false".
double collada_number(collada_reader *reader, xml_element *element, double fallback);
double collada_number_attribute(collada_reader *reader, const xml_element *element,
                                const char *name, double fallback);

// Returns an attribute that must be a count or an index, or `fallback` if it is absent.
uint32_t collada_count_attribute(collada_reader *reader, const xml_element *element,
                                 const char *name, uint32_t fallback);

// Parses a list of indices, in which -1 becomes KILN_NONE. NULL gives an empty list.
index_list collada_read_indices(collada_reader *reader, arena *memory, const xml_element *element);

// Fails the job for the index at `position` in a list.
_Noreturn void collada_fail_index(collada_reader *reader, const xml_element *list, size_t position,
                                  uint32_t index, const collada_source *source);

// Reads the source that an <input> names. Its items must have at least `width` numbers, or be names
// if `width` is 0.
const collada_source *collada_read_source(collada_reader *reader, const xml_element *input,
                                          uint32_t width);

// The same for the input of `parent` with that semantic, which must exist.
const collada_source *collada_read_input(collada_reader *reader, xml_element *parent,
                                         const char *semantic, uint32_t width);

static inline size_t collada_position(const collada_source *source, uint32_t item,
                                      uint32_t component) {
    return source->offset + (size_t)item * source->stride + source->components[component];
}

static inline double collada_value(const collada_source *source, uint32_t item,
                                   uint32_t component) {
    return source->array->numbers.items[collada_position(source, item, component)];
}

static inline vec3 collada_vector(const collada_source *source, uint32_t item) {
    return (vec3){collada_value(source, item, 0), collada_value(source, item, 1),
                  collada_value(source, item, 2)};
}

static inline const char *collada_word(const collada_source *source, uint32_t item) {
    return source->array->names.items[collada_position(source, item, 0)];
}

// transforms.c

// Parses the transform elements of a <node>, once.
collada_node *collada_read_node(collada_reader *reader, xml_element *element);

// Converts 16 numbers in row-major order.
affine collada_matrix(const double numbers[16]);

// Multiplies transform elements. Returns true and sets `result` if they are a plain translation,
// rotation and scale. Otherwise returns false and sets `matrix`.
bool collada_compose(const collada_transform *transforms, uint32_t count, transform *result,
                     affine *matrix);

// Decomposes a matrix, dropping shear. A negative scale goes on the axis where `rest_scale` has it.
transform collada_decompose(affine matrix, vec3 rest_scale);

// nodes.c

void collada_read_nodes(collada_reader *reader, xml_element *visual_scene);

// Returns the scene's node for a <node>, preferring the copy nearest to `scope`, or KILN_NONE.
uint32_t collada_scene_node(collada_reader *reader, const xml_element *node, uint32_t scope);

void collada_read_camera(collada_reader *reader, const xml_element *instance, uint32_t node);
void collada_read_light(collada_reader *reader, const xml_element *instance, uint32_t node);

// geometry.c, holes.c and controllers.c

// The `set` numbers that a mesh's UV sets have in the file.
typedef struct collada_uv_sets {
    uint32_t numbers[KILN_MAX_UV_SETS];
    uint32_t count;
} collada_uv_sets;

const collada_source *collada_read_positions(collada_reader *reader, xml_element *geometry);

// Reads a <geometry>, with the materials that an instance binds. The result may have no faces.
scene_mesh collada_read_geometry(collada_reader *reader, xml_element *geometry,
                                 const collada_instance *instance);

// Joins the holes of a polygon to its outline with pairs of edges, and returns the order in which
// to visit `points`. They are the outline's and then each hole's, and each ring ends at an index in
// `ring_ends`. The outline must have at least 3.
index_list collada_bridge_holes(collada_reader *reader, arena *memory, const xml_element *polygon,
                                const vec3 *points, index_list ring_ends);

void collada_read_instances(collada_reader *reader);

// materials.c and textures.c

// A <material> and the parts of its effect, in which parameters are looked up.
typedef struct collada_effect {
    xml_element *instance, *effect, *profile, *technique;
} collada_effect;

// Returns the <setparam> or <newparam> with that name, or NULL.
xml_element *collada_find_param(const collada_effect *effect, const char *name);

// Fills in an image and the UV transform of its map. Returns false, with a warning, if the
// <texture> leads to no image.
bool collada_read_texture(collada_reader *reader, const collada_effect *effect,
                          xml_element *texture, scene_texture *image, kiln_map *map);

// Returns the scene's material for a primitive's symbol.
uint32_t collada_bind_material(collada_reader *reader, xml_element *instance, const char *symbol,
                               const collada_uv_sets *uv_sets);

// channels.c and clips.c

// Reads every channel, and marks the nodes that they animate.
void collada_read_channels(collada_reader *reader);

// Writes a channel's `width` values at a time. At a step, `before_step` selects the earlier value.
void collada_evaluate_channel(const collada_channel *channel, double time, bool before_step,
                              double *values);

bool collada_channel_is_curved(const collada_channel *channel);
bool collada_channel_varies(const collada_channel *channel);

typedef LIST(const collada_channel *) collada_channel_list;

// The part of the file's timeline that a clip covers, in seconds.
typedef struct collada_range {
    double start, end;
} collada_range;

// These add the tracks that `channels` give one <node>, or one weight of a morph set.
void collada_bake_node(collada_reader *reader, scene_clip *clip, collada_range range,
                       collada_channel_list channels, xml_element *node);
void collada_bake_morph(collada_reader *reader, scene_clip *clip, collada_range range,
                        const collada_channel *channel, uint32_t component, uint32_t morph);

void collada_read_clips(collada_reader *reader, xml_element *visual_scene);

// unread.c

// Records a feature of an element as left out. `name` completes "... is left out".
void collada_ignore(collada_reader *reader, const xml_element *element, const char *name);

// Warns of those features, and of every element that matters and has not been consumed.
void collada_report_unread(collada_reader *reader);

#endif
