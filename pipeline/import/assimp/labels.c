#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"

#include <stdlib.h>

static const char PREFIX[] = "$kiln";

const char *assimp_label(arena *memory, size_t number) {
    return string_format(memory, "%s%zu", PREFIX, number);
}

uint32_t assimp_label_number(const char *label) {
    return string_starts_with(label, PREFIX)
               ? (uint32_t)strtoul(label + sizeof PREFIX - 1, NULL, 10)
               : KILN_NONE;
}

const char *assimp_node_name(assimp_reader *reader, const char *label) {
    uint32_t number = assimp_label_number(label);
    const char *name = number < reader->node_names.count ? reader->node_names.items[number] : NULL;
    return name ? name : label;
}

// The label itself on the first visit.
static const char *visit(assimp_reader *reader, hash_table *visits, const char *label) {
    uint32_t known = hash_table_add_name(visits, label, reader->visit_counts.count);
    if (known == reader->visit_counts.count) PUSH(reader->scratch, reader->visit_counts, 0);
    uint32_t *count = &reader->visit_counts.items[known];
    return (*count)++ ? string_format(reader->scratch, "%s\n%u", label, *count) : label;
}

void assimp_file_node(assimp_reader *reader, hash_table *visits, const char *label, uint32_t node) {
    hash_table_add_name(&reader->nodes, visit(reader, visits, label), node);
}

uint32_t assimp_next_node(assimp_reader *reader, hash_table *visits, const struct aiString *label) {
    return hash_table_find_name(&reader->nodes, visit(reader, visits, assimp_name(reader, label)));
}
