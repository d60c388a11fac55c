// Groups warnings by their code and message.
#include "pipeline/build/warning_groups.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"

// A code that more assets than this have takes one line, whatever its messages say.
enum { MAX_ASSETS_SHOWN = 5 };

// Counts distinct assets, which arrive in order.
typedef struct asset_counter {
    uint32_t count;
    size_t last;
} asset_counter;

static void count_asset(asset_counter *counter, size_t index) {
    counter->count += !counter->count || counter->last != index;
    counter->last = index;
}

typedef struct warning_group {
    uint32_t line; // the index of its first line in the result
    asset_counter assets;
    bool messages_differ;
} warning_group;

typedef struct grouper {
    arena *memory;
    diagnostic_list lines;
    hash_table index_by_key;
    LIST(warning_group) groups;
    asset_counter codes[DIAG_CODE_COUNT];
} grouper;

static void add_warning(grouper *self, const diagnostic *entry, size_t asset_index) {
    bool is_widespread = self->codes[entry->code].count > MAX_ASSETS_SHOWN;
    char *key =
        string_format(self->memory, "%d %s", entry->code, is_widespread ? "" : entry->message);
    uint32_t index = hash_table_add_name(&self->index_by_key, key, self->groups.count);
    arena_free(self->memory, key);
    bool is_first = index == self->groups.count;
    if (is_first) PUSH(self->memory, self->groups, (warning_group){.line = self->lines.count});
    warning_group *group = &self->groups.items[index];
    count_asset(&group->assets, asset_index);
    // The first asset keeps every place where it has a message that few assets have.
    if (is_first || (group->assets.count == 1 && !is_widespread))
        PUSH(self->memory, self->lines, *entry);
    group->messages_differ |= !string_equal(self->lines.items[group->line].message, entry->message);
}

diagnostic_list group_warnings(arena *memory, const diagnostic_list *lists, size_t list_count,
                               const char *noun) {
    grouper self = {.memory = memory, .index_by_key = {.memory = memory}};
    for (size_t i = 0; i < list_count; i++) {
        EACH(const diagnostic, entry, lists[i]) {
            if (entry->severity != SEVERITY_ERROR) count_asset(&self.codes[entry->code], i);
        }
    }
    for (size_t i = 0; i < list_count; i++) {
        EACH(const diagnostic, entry, lists[i]) {
            if (entry->severity == SEVERITY_ERROR)
                PUSH(memory, self.lines, *entry);
            else
                add_warning(&self, entry, i);
        }
    }
    EACH(const warning_group, group, self.groups) {
        diagnostic *line = &self.lines.items[group->line];
        uint32_t others = group->assets.count - 1;
        if (group->messages_differ)
            line->message = string_format(
                memory, "%s (and %s in %u more %ss; --diagnostics json lists them all)",
                line->message, diagnostic_code_name(line->code), others, noun);
        else if (others)
            line->message = string_format(memory, "%s (also in %u more %s%s)", line->message,
                                          others, noun, others == 1 ? "" : "s");
    }
    return self.lines;
}
