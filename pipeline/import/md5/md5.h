// The reader of id Tech 4's md5mesh and md5anim files, version 10.
#ifndef PIPELINE_MD5_H
#define PIPELINE_MD5_H

#include "pipeline/import/scanner.h"

typedef struct md5_reader {
    const import_source *source;
    job *work;
    source_text input;
    const char *at;    // the next token
    const char *token; // the one last read
    const char *block; // what it is inside, for diagnostics, or NULL
    text_mark mark;
} md5_reader;

// Where the token last read starts.
source_location md5_place(md5_reader *reader);

bool md5_accept(md5_reader *reader, const char *word);
void md5_expect(md5_reader *reader, const char *word);
_Noreturn void md5_fail_expecting(md5_reader *reader, const char *expected);

double md5_number(md5_reader *reader); // finite
int64_t md5_integer(md5_reader *reader);
const char *md5_string(md5_reader *reader);
vec3 md5_vector(md5_reader *reader);

// A count of `things` that each take at least `least_bytes` of the rest of the file.
uint32_t md5_count(md5_reader *reader, const char *things, size_t least_bytes);

// The rotation whose x, y and z these are.
quat md5_rotation(vec3 axis);

// Reads a joint's name and parent, and adds it to the scene at the identity.
scene_node *md5_read_joint(md5_reader *reader, scene *model, uint32_t joint_count);

// Fails if the block that is being read has closed before its `index`th of `count` things.
void md5_expect_more(md5_reader *reader, const char *things, uint32_t index, uint32_t count);

// These start after the header's `commandline`.
void md5_read_mesh(md5_reader *reader, scene *model);
void md5_read_clip(md5_reader *reader, scene *model);

#endif
