// The reader of id Tech 4's md5mesh and md5anim files, version 10.
#ifndef PIPELINE_MD5_H
#define PIPELINE_MD5_H

#include "pipeline/import/scanner.h"

typedef struct md5_reader {
    const import_source *source;
    job *work;
    source_text input;
    const char *at;    // the next token
    const char *token; // the last token read
    const char *block; // the name of the enclosing block, for diagnostics, or NULL
    text_mark mark;
} md5_reader;

// Returns the location of the last token read.
source_location md5_location(md5_reader *reader);

// If the next token is `word`, `md5_accept` consumes it and returns true. `md5_expect` fails
// otherwise.
bool md5_accept(md5_reader *reader, const char *word);
void md5_expect(md5_reader *reader, const char *word);
_Noreturn void md5_fail_expecting(md5_reader *reader, const char *expected);

double md5_read_number(md5_reader *reader); // finite
int64_t md5_read_integer(md5_reader *reader);
const char *md5_read_string(md5_reader *reader);
vec3 md5_read_vector(md5_reader *reader);

// Reads a count, and fails if the file is too small for that many items of `min_item_size` bytes.
// `plural` names the items in the message.
uint32_t md5_read_count(md5_reader *reader, const char *plural, size_t min_item_size);

// Builds a unit quaternion from its x, y and z. The format omits w, which is never positive.
quat md5_rotation_from_xyz(vec3 axis);

// Reads a joint's name and parent, and adds it to the scene at the identity.
scene_node *md5_read_joint(md5_reader *reader, scene *model, uint32_t joint_count);

// Fails if the current block ends after only `index` of its `count` items.
void md5_expect_more(md5_reader *reader, const char *plural, uint32_t index, uint32_t count);

// These read the rest of a file, after the header's `commandline`.
void md5_read_mesh(md5_reader *reader, scene *model);
void md5_read_clip(md5_reader *reader, scene *model);

#endif
