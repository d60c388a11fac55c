// Reports the objects and values of an X file that the reader has not consumed.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/string.h"
#include "pipeline/import/ignored.h"

// Templates that have no effect on the result, or none unless something refers to them.
static bool is_harmless(const x_object *object) {
    static const char *const types[] = {"template",          "Header",
                                        "Material",          "TextureFilename",
                                        "XSkinMeshHeader",   "VertexDuplicationIndices",
                                        "FaceAdjacency",     "AnimationOptions",
                                        "KeyValuePair",      "ObjectMatrixComment",
                                        "AnimTicksPerSecond"};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (x_has_type(object, types[i])) return true;
    return false;
}

static void check_object(x_document *document, const x_object *object, ignored_features *ignored) {
    const x_usage *usage = &document->usage.items[object->index];
    if (!object->type || usage->value_count == object->values.count) return;
    // Each number that was split in two at its comma leaves one value over.
    if (usage->comma_offset)
        job_fail(document->work, DIAG_DECIMAL_COMMA, x_location(document, usage->comma_offset),
                 "%s \"%s\" has too many values, and seems to have decimal commas that cannot be "
                 "told from its separators; export it with decimal points",
                 object->type, object->name);
    if (usage->value_count == 0 && x_has_type(object, "Mesh"))
        job_fail(
            document->work, DIAG_UNSUPPORTED_FEATURE, x_location(document, object->offset),
            "mesh \"%s\" is not in a frame or at the top level, so it has no place in the scene",
            object->name);
    if (usage->is_reported || (usage->value_count == 0 && is_harmless(object))) return;
    const char *name =
        string_format(document->scratch, "%s%s",
                      usage->value_count ? "extra data at the end of " : "", object->type);
    bool is_first = hash_table_find_name(&ignored->indices, name) == KILN_NONE;
    ignored_add(ignored,
                is_first ? x_location(document, object->offset) : in_file(document->source->path),
                name);
}

static void check_children(x_document *document, const x_object *parent, bool is_skipped,
                           ignored_features *ignored) {
    EACH(const x_object, object, parent->children) {
        const x_usage *usage = &document->usage.items[object->index];
        // One warning covers all that is inside an object that was not read.
        bool is_unread = usage->value_count == 0 && (object->values.count || usage->is_reported);
        check_children(document, object, is_skipped || is_unread, ignored);
        if (object->is_truncated)
            job_fail(document->work, DIAG_TRUNCATED_FILE, x_location(document, object->end_offset),
                     "reached the end of the file inside %s \"%s\"", object->type, object->name);
        if (!is_skipped) check_object(document, object, ignored);
    }
}

void x_report_unread(x_document *document) {
    ignored_features ignored = ignored_features_make(document->scratch);
    check_children(document, &document->root, false, &ignored);
    ignored_report(document->work, &ignored);
}
