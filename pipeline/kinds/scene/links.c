// The assets that a scene uses. Each is cooked, to check what the scene says of it. In a build the
// scene then refers to it by name, and otherwise holds its blob.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/path.h"
#include "pipeline/cook/cook.h"
#include "pipeline/kinds/model/materials.h"

typedef struct link_request {
    const scene_cooker *cooker;
    const char *path;
    kiln_kind kind;
    const char *name; // in the build, or NULL if it is to be embedded
    kiln_asset cooked;
} link_request;

static void cook_linked_asset(job *work, void *context) {
    link_request *request = context;
    const asset_sharing *sharing = request->cooker->options->sharing;
    request->name =
        sharing ? sharing->share_asset(work, sharing->context, request->path, &request->cooked)
                : NULL;
    // A picture that is not a cubemap of its own accord is folded into one for this scene.
    if (request->cooked.header &&
        !(request->kind == KILN_KIND_CUBEMAP && request->cooked.header->kind == KILN_KIND_TEXTURE))
        return;
    cook_options options = *request->cooker->options;
    options.sharing = NULL;
    if (request->kind == KILN_KIND_CUBEMAP) options.image.settings.role = KILN_ROLE_CUBEMAP + 1;
    request->name = NULL;
    request->cooked = cook_in_memory(work, (string_list){&request->path, 1, 1}, &options);
}

static uint32_t add_link(scene_cooker *cooker, const char *name, const kiln_asset *cooked,
                         bool embeds) {
    kiln_link link = {.name = blob_string(&cooker->out, name), .kind = cooked->header->kind};
    for (const char *at = cooker->override_materials.path; *at && !embeds; at++)
        link.root_depth += *at == '/';
    if (embeds) {
        link.size = cooked->header->size;
        link.offset = BLOB_ADD_BYTES(&cooker->out, embedded, cooked->header, link.size,
                                     KILN_SECTION_ALIGNMENT);
    }
    PUSH(cooker->work->memory, cooker->linked, COPY(cooker->work->memory, cooked, 1));
    return BLOB_ADD(&cooker->out, links, &link, 1);
}

uint32_t link_asset(scene_cooker *cooker, const yaml_value *name, kiln_kind kind) {
    job *work = cooker->work;
    // Most uses are of a few assets, so what is written is looked up before any file is.
    digest key =
        digest_add_string(digest_add_string(digest_of(&kind, sizeof kind), name->where.path),
                          yaml_string(work, name));
    uint32_t index = hash_table_find(&cooker->link_paths, &key, sizeof key);
    if (index != KILN_NONE) return index;
    link_request request = {cooker, yaml_path(work, name), .kind = kind};
    if (cooker_for(request.path) == cook_scene_definition)
        job_fail(work, DIAG_UNCLASSIFIED, name->where,
                 "a scene cannot be an asset of another; place it with `prefab`, or give a game "
                 "its name as text");
    index = hash_table_find_name(&cooker->link_paths, request.path);
    if (index == KILN_NONE || (kind && cooker->linked.items[index]->header->kind != kind)) {
        if (!job_run(work, cook_linked_asset, &request))
            job_fail(work, DIAG_UNCLASSIFIED, name->where, "%s does not cook", request.path);
        index = add_link(cooker, request.name ? request.name : path_name(request.path),
                         &request.cooked, !request.name);
        hash_table_add_name(&cooker->link_paths, request.path, index);
    }
    kiln_kind found = cooker->linked.items[index]->header->kind;
    if (kind && found != kind)
        job_fail(work, DIAG_UNCLASSIFIED, name->where,
                 "this must be of the kind \"%s\", and %s is of the kind \"%s\"",
                 kiln_kind_name(kind), request.path, kiln_kind_name(found));
    return hash_table_add(&cooker->link_paths, &key, sizeof key, index);
}

uint32_t link_primitive(scene_cooker *cooker, const yaml_value *name) {
    uint32_t which = yaml_choice(cooker->work, name, PRIMITIVE_NAMES),
             index = hash_table_find(&cooker->link_paths, &which, sizeof which);
    if (index != KILN_NONE) return index;
    scene model = create_primitive(cooker->work, which, name->scalar);
    cook_options options = default_options();
    blob made = cook_scene(cooker->work, &model, &options);
    kiln_asset cooked = open_pieces(cooker->work, blob_finish(&made));
    return hash_table_add(&cooker->link_paths, &which, sizeof which,
                          add_link(cooker, name->scalar, &cooked, true));
}
