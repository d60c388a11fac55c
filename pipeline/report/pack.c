// Reports the index of a pack.
#include "pipeline/report/report.h"

json_t *report_pack(const kiln_pack *pack) {
    const kiln_pack_header *header = pack->header;
    json_t *entries = json_array();
    for (const kiln_pack_entry *entry = pack->entries; entry < pack->entries + header->entry_count;
         entry++)
        json_array_append_new(entries,
                              json_pack("{so sb sI sI sI}", "name",
                                        report_text(pack->names + entry->name), "compressed",
                                        entry->run_count > 0, "offset", (json_int_t)entry->offset,
                                        "stored_size", (json_int_t)entry->stored_size, "size",
                                        (json_int_t)entry->blob_size));
    return json_pack("{ss si sI so so}", "kind", "pack", "format_version",
                     (int)header->format_version, "size", (json_int_t)header->size, "start",
                     header->start == KILN_NONE
                         ? json_null()
                         : report_text(pack->names + pack->entries[header->start].name),
                     "entries", entries);
}
