#include "pipeline/build/sharing.h"

#include "formats/container.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/cook/cook.h"
#include "pipeline/texture/pack.h"
#include "pipeline/texture/role.h"

#include <kiln/format/pack.h>

#include <inttypes.h>
#include <string.h>

// Where the variants of images from outside the source tree go.
#define OUTSIDE_FOLDER "_outside"

static bool suits_slot(kiln_role role, kiln_slot slot) {
    return (role == KILN_ROLE_HEIGHT ? KILN_ROLE_NORMAL : role) == role_of_slot(slot);
}

// What the model leaves open, the image's own rules and sidecar decide.
static void inherit_settings(texture_settings *settings, const asset_settings *image,
                             kiln_slot slot) {
    texture_settings own = options_for_slot(&image->options, slot).settings;
    uint32_t role = image->options.image.settings.role;
    if (role && suits_slot(role - 1, slot)) own.role = role;
#define INHERIT(field) settings->field = settings->field ? settings->field : own.field
    INHERIT(role), INHERIT(format), INHERIT(quality), INHERIT(alpha), INHERIT(max_size);
    INHERIT(smallest_mip), INHERIT(no_mips), INHERIT(no_compression), INHERIT(point);
    INHERIT(clamp_u), INHERIT(clamp_v), INHERIT(flip_green);
    if (settings->alpha_cutoff == 0) settings->alpha_cutoff = own.alpha_cutoff;
    if (settings->bump_strength == 0) settings->bump_strength = own.bump_strength;
}

// Whether they agree on all that can be judged before the image is cooked.
static bool may_serve(arena *memory, const texture_request *request, texture_settings own) {
    if (request->height.content.size || has_packed_channels(request) ||
        request->slot == KILN_SLOT_OPACITY + 1)
        return false;
    texture_request theirs = {.slot = request->slot, .settings = own},
                    ours = {.slot = request->slot, .settings = request->settings};
    ours.settings.role = own.role;
    ours.settings.face_size = own.face_size;
    ours.settings.alpha = own.alpha;
    ours.settings.alpha_cutoff = own.alpha_cutoff;
    return digest_equal(texture_request_digest(memory, &ours),
                        texture_request_digest(memory, &theirs));
}

static double cutoff_of(const texture_settings *settings) {
    return settings->alpha_cutoff > 0 ? settings->alpha_cutoff : 0.5;
}

static bool serves(const texture_request *request, const texture_settings *own,
                   const kiln_texture *cooked) {
    const texture_settings *wanted = &request->settings;
    kiln_slot slot = request->slot - 1;
    if (wanted->role ? cooked->role != wanted->role - 1 : !suits_slot(cooked->role, slot))
        return false;
    if (!(cooked->flags &
          (KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND | KILN_TEXTURE_ALPHA_SPECULAR)))
        return wanted->alpha == own->alpha || wanted->alpha == ALPHA_NONE;
    return slot == KILN_SLOT_COLOR && wanted->alpha == own->alpha &&
           cutoff_of(wanted) == cutoff_of(own);
}

static kiln_texture record_in(job *work, const artifact *cooked) {
    kiln_asset opened;
    kiln_error error = {.message = "it holds no texture"};
    if (!kiln_blob_read(cooked->data.data, cooked->data.size, &opened, &error) ||
        !opened.textures.count)
        job_fail(work, DIAG_INVALID_BLOB, in_file(cooked->name), "its blob is unusable: %s",
                 error.message);
    return opened.textures.items[0];
}

static bool use_own_asset(job *work, workshop *shop, const asset *image,
                          const texture_request *request, kiln_texture *record) {
    const texture_settings *own = &image->how->options.image.settings;
    if (!may_serve(work->memory, request, *own)) return false;
    result made = produce_asset(work, shop, image);
    APPEND(work->memory, work->dependencies, made.dependencies.items, made.dependencies.count);
    if (made.failed) return false;
    *record = record_in(work, made.artifacts.items);
    return serves(request, own, record);
}

static const char *use_variant(job *work, sharer *self, const char *path,
                               const texture_request *request, kiln_texture *record) {
    arena *memory = work->memory;
    digest identity = texture_request_digest(memory, request);
    // The slot is in the reason that the blob gives for its role.
    identity = digest_add(identity, &request->slot, sizeof request->slot);
    if (!kiln_is_asset_name(path)) path = path_join(memory, OUTSIDE_FOLDER, path_name(path));
    const char *name = string_format(memory, "%s.%016" PRIx64, path, identity.low);
    result made = produce_texture(work, self->shop, name, identity, request);
    APPEND(memory, work->diagnostics, made.diagnostics.items, made.diagnostics.count);
    if (made.failed) job_abort(work);
    PUSH(memory, self->variants, made.artifacts.items[0]);
    *record = record_in(work, made.artifacts.items);
    return name;
}

// Whether a blob can hold the name, and a file system the name of its variant.
static bool can_be_named(const char *path) {
    enum { LONGEST_FILE_NAME = 230, ROOM_FOR_SUFFIX = 32 };
    size_t length = strlen(path);
    return utf8_valid_length((bytes){(const uint8_t *)path, length}) == length &&
           length + ROOM_FOR_SUFFIX <= KILN_MAX_NAME_LENGTH && !strchr(path, '\\') &&
           strlen(path_name(path)) <= LONGEST_FILE_NAME;
}

// What a scan passes over, a pack does too.
static bool is_hidden(const char *path) {
    return (kiln_is_asset_name(path) && (*path == '.' || strstr(path, "/."))) ||
           *path_name(path) == '.';
}

const char *share_texture(job *work, void *context, const texture_request *wanted,
                          kiln_texture *record) {
    sharer *self = context;
    workshop *shop = self->shop;
    texture_request request = *wanted;
    const char *path = path_simplify(work->memory, request.images[0].path);
    if (!can_be_named(path) || is_hidden(path)) return NULL;
    request.images[0].path = path;

    const asset *image = project_find(shop->tree, path);
    PUSH(work->memory, work->dependencies, observe(&shop->eyes, DEPENDS_ON_SETTINGS, path));
    if (image && !image->how)
        job_fail(work, DIAG_DEPENDENCY_FAILED, in_file(self->model->name),
                 "the sidecar of its texture %s is faulty", path);
    // Past a link, ".." may lead elsewhere than the simplified path says.
    if (image && (!image->is_image || !file_is_same(path, wanted->images[0].path))) image = NULL;
    if (image) inherit_settings(&request.settings, image->how, request.slot - 1);
    const char *name = image && use_own_asset(work, shop, image, &request, record)
                           ? image->name
                           : use_variant(work, self, path, &request, record);
    for (const char *at = self->model->name; *at; at++) record->root_depth += *at == '/';
    return name;
}

const char *share_asset(job *work, void *context, const char *path, kiln_asset *cooked) {
    workshop *shop = ((sharer *)context)->shop;
    const asset *item = project_find(shop->tree, path);
    PUSH(work->memory, work->dependencies, observe(&shop->eyes, DEPENDS_ON_SETTINGS, path));
    if (!item) return NULL;
    // Its own diagnostics are given under its own name.
    if (!item->how) job_abort(work);
    result made = produce_asset(work, shop, item);
    APPEND(work->memory, work->dependencies, made.dependencies.items, made.dependencies.count);
    if (made.failed) job_abort(work);
    *cooked = open_pieces(work, (piece_list){&made.artifacts.items->data, 1, 1});
    return item->name;
}
