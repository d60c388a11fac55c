// Groups warnings by their code and message, and limits the number of groups shown for each code.
#include "pipeline/build/warning_groups.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"

enum { MAX_ASSETS_SHOWN = 5 }; // for each code

// Counts distinct assets, which arrive in order.
typedef struct asset_counter {
    uint32_t count;
    size_t last;
} asset_counter;

static void count_asset(asset_counter *counter, size_t index) {
    counter->count += !counter->count || counter->last != index;
    counter->last = index;
}

typedef struct message_group {
    uint32_t line; // the index of its first line in the result
    asset_counter assets;
} message_group;

typedef struct code_group {
    asset_counter shown, hidden;
    diagnostic first_hidden;
} code_group;

typedef struct grouper {
    arena *memory;
    diagnostic_list lines;
    hash_table index_by_message;
    LIST(message_group) messages;
    code_group codes[DIAG_CODE_COUNT];
} grouper;

static void add_warning(grouper *self, const diagnostic *entry, size_t asset_index) {
    char *key = string_format(self->memory, "%d %s", entry->code, entry->message);
    uint32_t index = hash_table_find_name(&self->index_by_message, key);
    code_group *code = &self->codes[entry->code];
    if (index < self->messages.count) {
        // The first asset keeps every place where it has this message.
        count_asset(&self->messages.items[index].assets, asset_index);
        if (self->messages.items[index].assets.count == 1) PUSH(self->memory, self->lines, *entry);
    } else if (code->shown.count < MAX_ASSETS_SHOWN || code->shown.last == asset_index) {
        count_asset(&code->shown, asset_index);
        hash_table_add_name(&self->index_by_message, key, self->messages.count);
        PUSH(self->memory, self->messages, (message_group){self->lines.count, {1, asset_index}});
        PUSH(self->memory, self->lines, *entry);
    } else {
        if (!code->hidden.count) code->first_hidden = *entry;
        count_asset(&code->hidden, asset_index);
    }
    arena_free(self->memory, key);
}

diagnostic_list group_warnings(arena *memory, const diagnostic_list *lists, size_t list_count,
                               const char *noun) {
    grouper self = {.memory = memory, .index_by_message = {.memory = memory}};
    for (size_t i = 0; i < list_count; i++) {
        EACH(const diagnostic, entry, lists[i]) {
            if (entry->severity == SEVERITY_ERROR)
                PUSH(memory, self.lines, *entry);
            else
                add_warning(&self, entry, i);
        }
    }
    EACH(const message_group, group, self.messages) {
        diagnostic *line = &self.lines.items[group->line];
        uint32_t others = group->assets.count - 1;
        if (others)
            line->message = string_format(memory, "%s (also in %u more %s%s)", line->message,
                                          others, noun, others == 1 ? "" : "s");
    }
    for (diagnostic_code code = 0; code < DIAG_CODE_COUNT; code++) {
        diagnostic line = self.codes[code].first_hidden;
        uint32_t count = self.codes[code].hidden.count;
        if (count > 1)
            line.message = string_format(
                memory, "%s (and %s in %u more %s%s; --diagnostics json lists them all)",
                line.message, diagnostic_code_name(code), count - 1, noun, count == 2 ? "" : "s");
        if (count) PUSH(memory, self.lines, line);
    }
    return self.lines;
}
