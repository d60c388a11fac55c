// A parsed glTF file, and the getters through which the reader sees its JSON.
//
// Each getter marks the member that it returns as consumed, and gltf_report_unread warns of the
// rest. So a feature that the reader does not know is reported without any code for it. A getter
// accepts a NULL object, and treats a JSON null as an absent member.
#ifndef PIPELINE_GLTF_DOCUMENT_H
#define PIPELINE_GLTF_DOCUMENT_H

#include "pipeline/base/text.h"
#include "pipeline/import/import.h"

#include <jansson.h>

// The consumed members and the visited array elements, as a hash set of their addresses.
typedef struct address_set {
    const void **slots;
    size_t count, capacity;
} address_set;

typedef struct gltf_document {
    const import_source *source;
    job *work;
    arena *scratch;
    json_t *root;     // the caller releases it, also after a failure
    source_text text; // the JSON
    bool is_binary;   // a GLB file
    bytes binary_chunk;
    address_set consumed;
    uint32_t located_warnings;
} gltf_document;

// Parses a .gltf or .glb file into `document`, of which `source`, `work` and `scratch` are set.
void gltf_parse(gltf_document *document);

// jansson holds only signed 64-bit integers, so gltf_parse turns a larger one into a tagged string.
// Returns its decimal digits, or NULL if `value` is anything else.
const char *gltf_big_integer(const json_t *value);

// Returns whether `value` is a number of any size, and stores it if so.
bool gltf_to_number(const json_t *value, double *number);

// Returns a member without marking it.
json_t *gltf_peek(const json_t *object, const char *key);

// Marks a member, and all that it contains, as needing no warning.
void gltf_skip(gltf_document *document, const json_t *object, const char *key);

// These return the fallback if the member is absent. They also do if it has the wrong type, and
// then leave it unmarked, so that it is reported.
double gltf_get_number(gltf_document *document, const json_t *object, const char *key,
                       double fallback);
bool gltf_get_bool(gltf_document *document, const json_t *object, const char *key, bool fallback);
const char *gltf_get_string(gltf_document *document, const json_t *object, const char *key,
                            const char *fallback);

// Reads an array of exactly `count` numbers. Otherwise leaves `numbers` alone and returns false.
bool gltf_get_numbers(gltf_document *document, const json_t *object, const char *key,
                      double *numbers, size_t count);

// These return NULL if the member is absent, and fail the job if it has the wrong type.
json_t *gltf_get_object(gltf_document *document, const json_t *object, const char *key);
json_t *gltf_get_array(gltf_document *document, const json_t *object, const char *key);
json_t *gltf_get_extension(gltf_document *document, const json_t *object, const char *name);

// Reads an index, a count or an offset. Fails the job unless it is a whole number below 2^32 - 1.
uint32_t gltf_get_uint(gltf_document *document, const json_t *object, const char *key,
                       uint32_t fallback);
uint32_t gltf_require_uint(gltf_document *document, const json_t *object, const char *key);

// Reads an index into `array`, or returns KILN_NONE. Fails the job if it is out of range.
uint32_t gltf_get_index(gltf_document *document, const json_t *object, const char *key,
                        const json_t *array);

// Reads an array of indices into `array`. The list is in the scratch arena.
index_list gltf_get_indices(gltf_document *document, const json_t *object, const char *key,
                            const json_t *array);

// Returns an element of an array of objects, and marks it as visited. Only the members of visited
// elements are reported, so an unused material gives no warning.
json_t *gltf_visit(gltf_document *document, const json_t *array, size_t index);

// Visits the element that a member indexes. These return NULL, or fail, if the member is absent.
json_t *gltf_follow(gltf_document *document, const json_t *object, const char *key,
                    const json_t *array);
json_t *gltf_require(gltf_document *document, const json_t *object, const char *key,
                     const json_t *array);

// Returns a copy of an object's name in the job's arena, or NULL if it is absent or empty.
const char *gltf_get_name(gltf_document *document, const json_t *object);

// Warns of each member that no getter has consumed.
void gltf_report_unread(gltf_document *document);

// These report a diagnostic at a member of `owner`, or at `owner` itself if `key` is NULL. The
// message starts with the JSON path, as in `accessors[2].count`, and continues with `format`.
KILN_PRINTF(5, 6)
_Noreturn void gltf_fail(gltf_document *document, diagnostic_code code, const json_t *owner,
                         const char *key, const char *format, ...);
KILN_PRINTF(5, 6)
void gltf_warn(gltf_document *document, diagnostic_code code, const json_t *owner, const char *key,
               const char *format, ...);

// Returns the line and column of a character of the JSON, or its byte offset in a GLB file.
source_location gltf_text_location(const gltf_document *document, const char *at);

// Returns the end of the JSON string that starts at `quote`.
const char *gltf_skip_string(const char *quote, const char *end);

#endif
