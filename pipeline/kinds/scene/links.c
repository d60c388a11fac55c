// Links to the assets that a scene uses. Each asset is cooked, so that the clips, joints and
// materials that the scene names can be checked. In a build, the link refers to the asset by name;
// with `kiln cook`, its blob is embedded in the scene.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/path.h"
#include "pipeline/kinds/model/model.h"

typedef struct link_request {
    const scene_cooker *cooker;
    const char *path;
    kiln_kind kind;
    const char *name; // in the build, or NULL if it is to be embedded
    kiln_asset cooked;
} link_request;

// Gets the asset from the build if there is one, and otherwise cooks it for embedding.
static void cook_linked_asset(job *work, void *context) {
    link_request *request = context;
    const asset_sharing *sharing = request->cooker->request->sharing;
    request->name =
        sharing ? sharing->share_asset(work, sharing->context, request->path, &request->cooked)
                : NULL;
    // A sky that the build cooks as a 2D texture is cooked again, as an embedded cubemap.
    if (request->cooked.header &&
        !(request->kind == KILN_KIND_CUBEMAP && request->cooked.header->kind == KILN_KIND_TEXTURE))
        return;
    const cook_request *parent = request->cooker->request;
    cook_request embedded = {.sources = {&request->path, 1, 1}, .settings = parent->settings};
    if (request->kind == KILN_KIND_CUBEMAP)
        embedded.settings =
            settings_with(work->memory, parent->settings, &TEXTURE_OPTIONS, "as", "cubemap");
    request->name = NULL;
    request->cooked = parent->cook_asset(work, &embedded);
}

// Writes a link record, with the asset's blob if it is embedded, and returns its index.
static uint32_t add_link(scene_cooker *cooker, const char *name, const kiln_asset *cooked,
                         bool is_embedded) {
    kiln_link link = {.name = blob_string(&cooker->out, name), .kind = cooked->header->kind};
    for (const char *at = cooker->override_materials.path; *at && !is_embedded; at++)
        link.root_depth += *at == '/';
    if (is_embedded) {
        link.size = cooked->header->size;
        link.offset = BLOB_ADD_BYTES(&cooker->out, embedded, cooked->header, link.size,
                                     KILN_SECTION_ALIGNMENT);
    }
    PUSH(cooker->work->memory, cooker->linked, COPY(cooker->work->memory, cooked, 1));
    return BLOB_ADD(&cooker->out, links, &link, 1);
}

uint32_t link_asset(scene_cooker *cooker, const yaml_value *name, kiln_kind kind) {
    job *work = cooker->work;
    // Most nodes reuse a few assets, so look up the path as written before touching any file.
    digest key =
        digest_add_string(digest_add_string(digest_of(&kind, sizeof kind), name->where.path),
                          yaml_string(work, name));
    uint32_t index = hash_table_find(&cooker->link_paths, &key, sizeof key);
    if (index != KILN_NONE) return index;
    link_request request = {cooker, yaml_path(work, name), .kind = kind};
    if (string_ends_with_ignore_case(request.path, SCENE_SUFFIX))
        job_fail(work, DIAG_WRONG_ASSET_KIND, name->where,
                 "a scene cannot be an asset of another; place it with `prefab`, or give a game "
                 "its name as text");
    index = hash_table_find_name(&cooker->link_paths, request.path);
    if (index == KILN_NONE || (kind && cooker->linked.items[index]->header->kind != kind)) {
        if (!job_run(work, cook_linked_asset, &request))
            job_fail(work, DIAG_LINKED_ASSET_FAILED, name->where, "%s failed to cook",
                     request.path);
        index = add_link(cooker, request.name ? request.name : path_name(request.path),
                         &request.cooked, !request.name);
        hash_table_add_name(&cooker->link_paths, request.path, index);
    }
    kiln_kind found = cooker->linked.items[index]->header->kind;
    if (kind && found != kind)
        job_fail(work, DIAG_WRONG_ASSET_KIND, name->where,
                 "this must be of the kind \"%s\", and %s is of the kind \"%s\"",
                 kiln_kind_name(kind), request.path, kiln_kind_name(found));
    return hash_table_add(&cooker->link_paths, &key, sizeof key, index);
}

uint32_t link_primitive(scene_cooker *cooker, const yaml_value *name) {
    uint32_t primitive = yaml_choice(cooker->work, name, PRIMITIVE_NAMES),
             index = hash_table_find(&cooker->link_paths, &primitive, sizeof primitive);
    if (index != KILN_NONE) return index;
    scene model = create_primitive(cooker->work, primitive, name->scalar);
    model_options options = default_model_options();
    blob model_blob = cook_model(cooker->work, &model, &options);
    kiln_asset cooked = open_pieces(cooker->work, blob_finish(&model_blob));
    return hash_table_add(&cooker->link_paths, &primitive, sizeof primitive,
                          add_link(cooker, name->scalar, &cooked, true));
}
