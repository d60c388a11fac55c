// Writes a pack: verifies and compresses the blobs in batches, and then writes the index.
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

typedef struct pack_member {
    pack_input input;
    kiln_pack_entry entry;
    bytes stored; // valid while its batch is being written
    int level;
    kiln_pack_shared texels; // where its texel data is: in this entry, or in an earlier one
    bool shares_texels;
} pack_member;

typedef struct packer {
    const char *path;
    const pack_settings *settings;
    pack_input_list inputs;
    hash_table names;        // of all inputs
    hash_table texel_owners; // maps a digest of texel data to the first member that has it
    const kiln_pack *base;
    const pack_input *current;
    LIST(pack_member) members;
    LIST(char) name_text;
    kiln_pack_header header;
    file_sink *sink;
    uint32_t first, end; // the batch
} packer;

// Finds out whether an earlier member has the same texel data as the last one.
static void find_shared_texels(packer *self, const kiln_asset *asset) {
    enum { MIN_SHARED_SIZE = 16 << 10 };
    size_t size = asset->texel_data.count;
    if (self->settings->no_sharing || size < MIN_SHARED_SIZE || size > UINT32_MAX) return;
    uint32_t index = self->members.count - 1;
    pack_member *member = &self->members.items[index];
    member->texels = (kiln_pack_shared){
        .entry = index,
        .offset = (uint64_t)(asset->texel_data.items - (const uint8_t *)asset->header)};
    // Blobs of very different sizes have different keys, which keeps to kiln_pack_shared's limit.
    bool is_mostly_texels = member->entry.blob_size / 2 <= size;
    digest key = digest_add(digest_of(asset->texel_data.items, size), &is_mostly_texels,
                            sizeof is_mostly_texels);
    const pack_member *owner =
        &self->members.items[hash_table_add(&self->texel_owners, &key, sizeof key, index)];
    member->shares_texels =
        owner != member && owner->entry.blob_size / 2 <= member->entry.blob_size;
    if (member->shares_texels) member->texels = owner->texels;
}

// Adds the current input to the pack, unless the base pack has the same blob.
static void add_member(job *work, const kiln_asset *asset, void *context) {
    packer *self = context;
    const pack_input *input = self->current;
    EACH(const kiln_texture, texture, asset->textures) {
        const char *name =
            texture->flags & KILN_TEXTURE_REFERENCE ? kiln_string(asset, texture->asset) : NULL;
        if (name && hash_table_find_name(&self->names, name) == KILN_NONE &&
            !(self->base && kiln_pack_find(self->base, name)))
            job_warn(work, DIAG_TEXTURE_NOT_PACKED, in_file(input->path),
                     "it refers to the texture %s, which is not in the folder, so another pack "
                     "must have it",
                     name);
    }
    const kiln_pack_entry *old = self->base ? kiln_pack_find(self->base, input->name) : NULL;
    bool is_start = self->settings->start && string_equal(self->settings->start, input->name);
    if (old && old->blob_size == asset->header->size &&
        old->blob_checksum == asset->header->checksum && !is_start)
        return;
    if (is_start) self->header.start = self->members.count;
    kiln_pack_entry entry = {
        .name = APPEND(work->memory, self->name_text, input->name, strlen(input->name) + 1),
        .blob_size = asset->header->size,
        .blob_checksum = asset->header->checksum};
    PUSH(work->memory, self->members, (pack_member){*input, entry, .level = self->settings->level});
    find_shared_texels(self, asset);
}

static void encode_blob(job *task, const kiln_asset *asset, void *context) {
    pack_member *member = context;
    size_t size = asset->header->size;
    if (asset->header->checksum != member->entry.blob_checksum)
        job_fail(task, DIAG_FILE_CHANGED, in_file(member->input.path),
                 "the blob changed while it was being packed");
    if (!member->input.is_stored)
        member->stored =
            compress_blob(task, asset, member->level,
                          member->shares_texels ? &member->texels : NULL, &member->entry.run_count);
    // Mapping in place takes no time and no memory, which is worth more than a small saving.
    if (member->input.is_stored || member->stored.size > size - size / 10) {
        member->stored = (bytes){arena_copy(task->memory, asset->header, size, 1), size};
        member->entry.run_count = 0;
    }
    member->entry.stored_size = member->stored.size;
    member->entry.checksum = kiln_checksum(member->stored.data, member->stored.size);
}

static void encode_member(job *task, void *context, size_t index) {
    pack_member *member = (pack_member *)context + index;
    task->path = member->input.path;
    with_blob(task, member->input.path, true, encode_blob, member);
}

static void encode_batch(job *batch, void *context) {
    packer *self = context;
    parallel_jobs(batch, self->end - self->first, encode_member, self->members.items + self->first);
    for (uint32_t i = self->first; i < self->end; i++) {
        pack_member *member = &self->members.items[i];
        if (member->shares_texels && member->entry.run_count) {
            self->header.format_version = KILN_PACK_VERSION_SHARED;
            self->header.needs_release[1] = 2;
        }
        member->entry.offset = self->header.size + -self->header.size % KILN_PACK_ALIGNMENT;
        self->header.size = member->entry.offset + member->stored.size;
    }
}

// Encodes and writes a batch in a child job, whose memory is freed afterwards.
static void run_batch(job *work, packer *self) {
    job batch;
    arena *batch_memory = arena_begin(work->memory);
    job_begin_child(&batch, work, work->path);
    bool encoded = job_run(&batch, encode_batch, self);
    arena_adopt(batch_memory, batch.memory);
    APPEND(work->memory, work->diagnostics, batch.diagnostics.items, batch.diagnostics.count);
    work->out_of_memory |= batch.out_of_memory;
    if (!encoded) job_abort(work);
    for (uint32_t i = self->first; i < self->end; i++)
        file_sink_write(self->sink, self->members.items[i].entry.offset,
                        self->members.items[i].stored);
    if (batch.diagnostics.count == 0) arena_end(batch_memory);
}

static void write_contents(job *work, file_sink *sink, void *context) {
    packer *self = context;
    kiln_pack_header *header = &self->header;
    self->sink = sink;
    header->entry_count = self->members.count;
    header->names_size = self->name_text.count;
    header->size =
        sizeof *header + self->members.count * sizeof(kiln_pack_entry) + self->name_text.count;
    for (; self->first < self->members.count; self->first = self->end) {
        for (uint64_t size = 0; self->end < self->members.count && size < BATCH_BYTES; self->end++)
            size += self->members.items[self->end].entry.blob_size;
        run_batch(work, self);
    }
    byte_list index = {0};
    EACH(const pack_member, member, self->members) {
        APPEND(work->memory, index, &member->entry, sizeof member->entry);
    }
    APPEND(work->memory, index, self->name_text.items, self->name_text.count);
    header->index_checksum = kiln_checksum(index.items, index.count);
    header->checksum = kiln_checksum(header, offsetof(kiln_pack_header, checksum));
    file_sink_write(sink, 0, (bytes){(const uint8_t *)header, sizeof *header});
    file_sink_write(sink, sizeof *header, (bytes){index.items, index.count});
}

static void write_with_base(job *work, const kiln_pack *base, void *context) {
    packer *self = context;
    self->base = base;
    EACH(const pack_input, input, self->inputs) {
        self->current = input;
        with_blob(work, input->path, false, add_member, self);
    }
    file_write_streamed(work, self->path, write_contents, self);
}

static int compare_inputs(const void *a, const void *b) {
    return strcmp(((const pack_input *)a)->name, ((const pack_input *)b)->name);
}

static void validate_names(job *work, packer *self) {
    EACH(const pack_input, input, self->inputs) {
        if (!kiln_is_asset_name(input->name) ||
            string_matches(input->name, "*" KILN_BLOB_SUFFIX, false))
            job_fail(
                work, DIAG_INVALID_ASSET_NAME, in_file(input->path),
                "an asset's path may have at most %d bytes, no backslash, and one " KILN_BLOB_SUFFIX
                " at its end; rename it",
                KILN_MAX_NAME_LENGTH);
        hash_table_add_name(&self->names, input->name, 0);
    }
    const char *start = self->settings->start;
    if (!start || hash_table_find_name(&self->names, start) != KILN_NONE) return;
    kiln_nearest nearest = {.wanted = start};
    EACH(const pack_input, input, self->inputs) {
        kiln_nearest_offer(&nearest, input->name);
    }
    job_fail(work, DIAG_UNKNOWN_NAME, in_file(work->path),
             "there is no asset \"%s\" to start with; %s", start, kiln_nearest_text(&nearest));
}

pack_totals write_pack(job *work, const char *path, pack_input_list inputs,
                       const pack_settings *settings) {
    if (inputs.count) qsort(inputs.items, inputs.count, sizeof *inputs.items, compare_inputs);
    packer self = {path,
                   settings,
                   inputs,
                   {.memory = work->memory},
                   .texel_owners = {.memory = work->memory},
                   .header = {.format_version = KILN_PACK_VERSION,
                              .needs_release = {0, 1},
                              .start = KILN_NONE}};
    memcpy(self.header.magic, KILN_PACK_MAGIC, sizeof self.header.magic);
    validate_names(work, &self);
    choose_codec_versions();
    if (settings->base)
        with_pack(work, settings->base, write_with_base, &self);
    else
        write_with_base(work, NULL, &self);
    pack_totals totals = {.assets = self.members.count, .packed_bytes = self.header.size};
    EACH(const pack_member, member, self.members) {
        totals.blob_bytes += member->entry.blob_size;
    }
    return totals;
}
