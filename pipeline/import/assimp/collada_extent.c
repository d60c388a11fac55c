// assimp copies a node for each <instance_node>, and sets no bound on that.
#include "pipeline/import/assimp/collada.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/limits.h"

// `counts` has the result for each element, or 0 until it is known.
static uint32_t count_nodes(assimp_reader *reader, const xml_element *node, uint32_t depth,
                            uint32_t *counts) {
    const xml_document *document = &reader->collada->document;
    const xml_element *all = document->elements.items;
    if (counts[node - all]) return counts[node - all];
    if (depth > MAX_NODE_DEPTH)
        job_fail(reader->work, DIAG_UNCLASSIFIED, text_location(&document->input, node->start),
                 "this node holds itself, or is over %d levels deep", MAX_NODE_DEPTH);
    uint32_t count = 1;
    for (const xml_element *child = node + 1; child < all + node->end; child = all + child->end) {
        const xml_element *inner = string_equal(child->tag, "instance_node")
                                       ? collada_find(reader->collada, xml_attribute(child, "url"))
                                       : child;
        if (inner && string_equal(inner->tag, "node"))
            count += count_nodes(reader, inner, depth + 1, counts);
        if (count > MAX_REFERENCED_NODES)
            job_fail(reader->work, DIAG_UNCLASSIFIED, text_location(&document->input, child->start),
                     "with this, the scene has over %d nodes", MAX_REFERENCED_NODES);
    }
    return counts[node - all] = count;
}

void collada_check_extent(assimp_reader *reader) {
    const xml_document *document = &reader->collada->document;
    uint32_t *counts = ALLOC(reader->scratch, uint32_t, document->elements.count);
    EACH(const xml_element, element, document->elements) {
        if (string_equal(element->tag, "visual_scene")) count_nodes(reader, element, 0, counts);
    }
}
