// The assets that a scene uses. Each is cooked, to check what the scene says of it. In a build the
// scene then refers to it by name, and otherwise holds its blob.
#include "pipeline/kinds/scene/level.h"

#include "pipeline/base/path.h"
#include "pipeline/cook/cook.h"
#include "pipeline/kinds/model/materials.h"

typedef struct order {
    const level *l;
    const char *path;
    kiln_kind kind;
    const char *name; // in the build, or NULL if it is to be embedded
    kiln_asset cooked;
} order;

static void fill_order(job *work, void *context) {
    order *o = context;
    const asset_sharing *sharing = o->l->options->sharing;
    o->name = sharing ? sharing->share_asset(work, sharing->context, o->path, &o->cooked) : NULL;
    // A picture that is not a cubemap of its own accord is folded into one for this scene.
    if (o->cooked.header &&
        !(o->kind == KILN_KIND_CUBEMAP && o->cooked.header->kind == KILN_KIND_TEXTURE))
        return;
    cook_options options = *o->l->options;
    options.sharing = NULL;
    if (o->kind == KILN_KIND_CUBEMAP) options.image.settings.role = KILN_ROLE_CUBEMAP + 1;
    o->name = NULL;
    o->cooked = cook_in_memory(work, (string_list){&o->path, 1, 1}, &options);
}

static uint32_t add_link(level *l, const char *name, const kiln_asset *cooked, bool embeds) {
    kiln_link link = {.name = blob_string(&l->out, name), .kind = cooked->header->kind};
    for (const char *at = l->palette.path; *at && !embeds; at++) link.root_depth += *at == '/';
    if (embeds) {
        link.size = cooked->header->size;
        link.offset =
            BLOB_ADD_BYTES(&l->out, embedded, cooked->header, link.size, KILN_SECTION_ALIGNMENT);
    }
    PUSH(l->work->memory, l->linked, COPY(l->work->memory, cooked, 1));
    return BLOB_ADD(&l->out, links, &link, 1);
}

uint32_t link_asset(level *l, const yaml_value *name, kiln_kind kind) {
    job *work = l->work;
    // Most uses are of a few assets, so what is written is looked up before any file is.
    digest key =
        digest_add_string(digest_add_string(digest_of(&kind, sizeof kind), name->where.path),
                          yaml_string(work, name));
    uint32_t index = hash_table_find(&l->link_paths, &key, sizeof key);
    if (index != KILN_NONE) return index;
    order o = {l, yaml_path(work, name), .kind = kind};
    if (cooker_for(o.path) == cook_level)
        job_fail(work, DIAG_UNCLASSIFIED, name->where,
                 "a scene cannot be an asset of another; place it with `prefab`, or give a game "
                 "its name as text");
    index = hash_table_find_name(&l->link_paths, o.path);
    if (index == KILN_NONE || (kind && l->linked.items[index]->header->kind != kind)) {
        if (!job_run(work, fill_order, &o))
            job_fail(work, DIAG_UNCLASSIFIED, name->where, "%s does not cook", o.path);
        index = add_link(l, o.name ? o.name : path_name(o.path), &o.cooked, !o.name);
        hash_table_add_name(&l->link_paths, o.path, index);
    }
    kiln_kind found = l->linked.items[index]->header->kind;
    if (kind && found != kind)
        job_fail(work, DIAG_UNCLASSIFIED, name->where,
                 "this must be of the kind \"%s\", and %s is of the kind \"%s\"",
                 kiln_kind_name(kind), o.path, kiln_kind_name(found));
    return hash_table_add(&l->link_paths, &key, sizeof key, index);
}

uint32_t link_shape(level *l, const yaml_value *name) {
    uint32_t which = yaml_choice(l->work, name, SHAPE_NAMES),
             index = hash_table_find(&l->link_paths, &which, sizeof which);
    if (index != KILN_NONE) return index;
    scene model = make_shape(l->work, which, name->scalar);
    cook_options options = default_options();
    blob made = cook_scene(l->work, &model, &options);
    kiln_asset cooked = open_pieces(l->work, blob_finish(&made));
    return hash_table_add(&l->link_paths, &which, sizeof which,
                          add_link(l, name->scalar, &cooked, true));
}
