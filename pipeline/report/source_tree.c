#include "pipeline/report/source_tree.h"

#include "pipeline/base/string.h"

static json_t *describe_entry(const source_tree_entry *entry) {
    json_t *result = json_pack("{so so si}", "type", report_text(entry->type), "detail",
                               report_text(entry->detail), "depth", (int)entry->depth);
    if (entry->where.line)
        json_object_update_new(result, json_pack("{sI sI}", "line", (json_int_t)entry->where.line,
                                                 "column", (json_int_t)entry->where.column));
    if (entry->where.has_offset)
        json_object_set_new(result, "offset", json_integer((json_int_t)entry->where.offset));
    return result;
}

json_t *report_source_tree(const source_tree *tree) {
    json_t *entries = json_array();
    EACH(const source_tree_entry, entry, *tree) {
        json_array_append_new(entries, describe_entry(entry));
    }
    return entries;
}

void print_source_tree(const source_tree *tree, FILE *stream) {
    EACH(const source_tree_entry, entry, *tree) {
        char position[32] = "";
        if (entry->where.line)
            snprintf(position, sizeof position, "%u:%u", entry->where.line, entry->where.column);
        if (entry->where.has_offset)
            snprintf(position, sizeof position, "@%zu", entry->where.offset);
        fprintf(stream, "%-10s %*s", position, 2 * (int)entry->depth, "");
        string_print_safely(entry->type, stream);
        fputs(*entry->detail ? " " : "", stream);
        string_print_safely(entry->detail, stream);
        fputc('\n', stream);
    }
}
