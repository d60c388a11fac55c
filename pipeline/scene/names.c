#include "pipeline/scene/names.h"

const char *strip_namespace(const char *name) {
    for (const char *at = name; *at; at++)
        if (*at == ':' || *at == '|') name = at + 1;
    return name;
}

void name_index_add(name_index *index, const char *name, uint32_t value) {
    hash_table_add_name(&index->exact, name, value);
    hash_table_add_name(&index->without_namespace, strip_namespace(name), value);
}

name_index index_nodes(arena *memory, const scene *model) {
    name_index index = {{.memory = memory}, {.memory = memory}};
    for (uint32_t i = 0; i < model->nodes.count; i++)
        name_index_add(&index, model->nodes.items[i].name, i);
    return index;
}

name_index index_morphs(arena *memory, const scene *model) {
    name_index index = {{.memory = memory}, {.memory = memory}};
    for (uint32_t i = 0; i < model->morphs.count; i++)
        name_index_add(&index, model->morphs.items[i].name, i);
    return index;
}

uint32_t name_lookup(const name_index *index, const char *name) {
    uint32_t found = hash_table_find_name(&index->exact, name);
    return found != KILN_NONE
               ? found
               : hash_table_find_name(&index->without_namespace, strip_namespace(name));
}
