#include "pipeline/write/pack.h"

#include "formats/container.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/open_blob.h"
#include "pipeline/base/open_pack.h"
#include "pipeline/base/parallel.h"
#include "pipeline/base/string.h"
#include "pipeline/write/pack_entry.h"
#include "runtime/core/nearest.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH_BYTES = 128 << 20 };

typedef struct member {
    pack_input input;
    kiln_pack_entry entry;
    bytes stored; // while its batch is in hand
    int level;
} member;

typedef struct packer {
    const char *path;
    const pack_settings *settings;
    pack_input_list inputs;
    hash_table names; // of all inputs
    const kiln_pack *base;
    const pack_input *current;
    LIST(member) members;
    LIST(char) name_text;
    kiln_pack_header header;
    file_sink *sink;
    uint32_t first, end; // the batch
} packer;

static void admit(job *work, const kiln_asset *asset, void *context) {
    packer *p = context;
    const pack_input *input = p->current;
    EACH(const kiln_texture, texture, asset->textures) {
        const char *name =
            texture->flags & KILN_TEXTURE_REFERENCE ? kiln_string(asset, texture->asset) : NULL;
        if (name && hash_table_find_name(&p->names, name) == KILN_NONE &&
            !(p->base && kiln_pack_find(p->base, name)))
            job_warn(work, DIAG_UNCLASSIFIED, in_file(input->path),
                     "it refers to the texture %s, which is not in the folder, so another pack "
                     "must have it",
                     name);
    }
    const kiln_pack_entry *old = p->base ? kiln_pack_find(p->base, input->name) : NULL;
    bool is_start = p->settings->start && string_equal(p->settings->start, input->name);
    if (old && old->blob_size == asset->header->size &&
        old->blob_checksum == asset->header->checksum && !is_start)
        return;
    if (is_start) p->header.start = p->members.count;
    kiln_pack_entry entry = {
        .name = APPEND(work->memory, p->name_text, input->name, strlen(input->name) + 1),
        .blob_size = asset->header->size,
        .blob_checksum = asset->header->checksum};
    PUSH(work->memory, p->members, (member){*input, entry, .level = p->settings->level});
}

static void encode(job *task, const kiln_asset *asset, void *context) {
    member *m = context;
    size_t size = asset->header->size;
    if (asset->header->checksum != m->entry.blob_checksum)
        job_fail(task, DIAG_UNCLASSIFIED, in_file(m->input.path),
                 "the blob changed while it was being packed");
    if (!m->input.is_stored) m->stored = compress_blob(task, asset, m->level, &m->entry.run_count);
    // Mapping in place takes no time and no memory, which is worth more than a small saving.
    if (m->input.is_stored || m->stored.size > size - size / 10) {
        m->stored = (bytes){arena_copy(task->memory, asset->header, size, 1), size};
        m->entry.run_count = 0;
    }
    m->entry.stored_size = m->stored.size;
    m->entry.checksum = kiln_checksum(m->stored.data, m->stored.size);
}

static void encode_member(job *task, void *context, size_t index) {
    member *m = (member *)context + index;
    task->path = m->input.path;
    with_blob(task, m->input.path, true, encode, m);
}

static void encode_batch(job *batch, void *context) {
    packer *p = context;
    parallel_jobs(batch, p->end - p->first, encode_member, p->members.items + p->first);
    for (uint32_t i = p->first; i < p->end; i++) {
        member *m = &p->members.items[i];
        m->entry.offset = p->header.size + -p->header.size % KILN_PACK_ALIGNMENT;
        p->header.size = m->entry.offset + m->stored.size;
    }
}

// In a job of its own, whose memory goes back as soon as the batch is written.
static void run_batch(job *work, packer *p) {
    job batch;
    arena *held = arena_begin(work->memory);
    job_begin_child(&batch, work, work->path);
    bool encoded = job_run(&batch, encode_batch, p);
    arena_adopt(held, batch.memory);
    APPEND(work->memory, work->diagnostics, batch.diagnostics.items, batch.diagnostics.count);
    work->out_of_memory |= batch.out_of_memory;
    if (!encoded) job_abort(work);
    for (uint32_t i = p->first; i < p->end; i++)
        file_sink_write(p->sink, p->members.items[i].entry.offset, p->members.items[i].stored);
    if (batch.diagnostics.count == 0) arena_end(held);
}

static void fill(job *work, file_sink *sink, void *context) {
    packer *p = context;
    kiln_pack_header *header = &p->header;
    p->sink = sink;
    header->entry_count = p->members.count;
    header->names_size = p->name_text.count;
    header->size = sizeof *header + p->members.count * sizeof(kiln_pack_entry) + p->name_text.count;
    for (; p->first < p->members.count; p->first = p->end) {
        for (uint64_t size = 0; p->end < p->members.count && size < BATCH_BYTES; p->end++)
            size += p->members.items[p->end].entry.blob_size;
        run_batch(work, p);
    }
    byte_list index = {0};
    EACH(const member, m, p->members) {
        APPEND(work->memory, index, &m->entry, sizeof m->entry);
    }
    APPEND(work->memory, index, p->name_text.items, p->name_text.count);
    header->index_checksum = kiln_checksum(index.items, index.count);
    header->checksum = kiln_checksum(header, offsetof(kiln_pack_header, checksum));
    file_sink_write(sink, 0, (bytes){(const uint8_t *)header, sizeof *header});
    file_sink_write(sink, sizeof *header, (bytes){index.items, index.count});
}

static void write_over(job *work, const kiln_pack *base, void *context) {
    packer *p = context;
    p->base = base;
    EACH(const pack_input, input, p->inputs) {
        p->current = input;
        with_blob(work, input->path, false, admit, p);
    }
    file_write_streamed(work, p->path, fill, p);
}

static int compare_inputs(const void *a, const void *b) {
    return strcmp(((const pack_input *)a)->name, ((const pack_input *)b)->name);
}

static void check_names(job *work, packer *p) {
    EACH(const pack_input, input, p->inputs) {
        if (!kiln_is_asset_name(input->name) ||
            string_matches(input->name, "*" KILN_BLOB_SUFFIX, false))
            job_fail(
                work, DIAG_UNCLASSIFIED, in_file(input->path),
                "an asset's path may have at most %d bytes, no backslash, and one " KILN_BLOB_SUFFIX
                " at its end; rename it",
                KILN_MAX_NAME_LENGTH);
        hash_table_add_name(&p->names, input->name, 0);
    }
    const char *start = p->settings->start;
    if (!start || hash_table_find_name(&p->names, start) != KILN_NONE) return;
    kiln_nearest nearest = {.wanted = start};
    EACH(const pack_input, input, p->inputs) {
        kiln_nearest_offer(&nearest, input->name);
    }
    job_fail(work, DIAG_UNCLASSIFIED, in_file(work->path),
             "there is no asset \"%s\" to start with; %s", start, kiln_nearest_text(&nearest));
}

pack_totals write_pack(job *work, const char *path, pack_input_list inputs,
                       const pack_settings *settings) {
    if (inputs.count) qsort(inputs.items, inputs.count, sizeof *inputs.items, compare_inputs);
    packer p = {path,
                settings,
                inputs,
                {.memory = work->memory},
                .header = {.format_version = KILN_PACK_VERSION,
                           .needs_release = {0, 1},
                           .start = KILN_NONE}};
    memcpy(p.header.magic, KILN_PACK_MAGIC, sizeof p.header.magic);
    check_names(work, &p);
    choose_codec_versions();
    if (settings->base && file_is_same(settings->base, path))
        job_fail(work, DIAG_UNCLASSIFIED, in_file(path),
                 "a patch cannot replace its own base; give it another name");
    if (settings->base)
        with_pack(work, settings->base, write_over, &p);
    else
        write_over(work, NULL, &p);
    pack_totals totals = {.assets = p.members.count, .packed_bytes = p.header.size};
    EACH(const member, m, p.members) {
        totals.blob_bytes += m->entry.blob_size;
    }
    return totals;
}
