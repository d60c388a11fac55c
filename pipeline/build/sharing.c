// Decides whether a model uses an image's own asset or a variant of it.
#include "pipeline/build/sharing.h"

#include "formats/container.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/texture_options.h"
#include "pipeline/texture/cook/pack.h"
#include "pipeline/texture/cook/role.h"
#include "runtime/core/embedded_textures.h"

#include <kiln/format/pack.h>

#include <inttypes.h>
#include <string.h>

// The output folder for variants of images that are outside the source tree.
#define OUTSIDE_FOLDER "_outside"

// Takes the place of the path of an embedded image, so that models share it by its content alone.
#define EMBEDDED_PATH KILN_EMBEDDED_FOLDER "texture"

static bool role_fits_slot(kiln_role role, kiln_slot slot) {
    return (role == KILN_ROLE_HEIGHT ? KILN_ROLE_NORMAL : role) == role_of_slot(slot);
}

static const texture_options *get_texture_options(arena *memory, const project_asset *image) {
    return settings_resolve(memory, image->settings->options, &TEXTURE_OPTIONS);
}

// Fills each texture setting that the model leaves unset from the image's own rules and sidecar.
static void inherit_settings(texture_settings *settings, const texture_options *image,
                             kiln_slot slot) {
    texture_settings image_settings = options_for_slot(image, slot).settings;
    uint32_t role = image->settings.role;
    if (role && role_fits_slot(role - 1, slot)) image_settings.role = role;
#define INHERIT(field) settings->field = settings->field ? settings->field : image_settings.field
    INHERIT(role), INHERIT(format), INHERIT(quality), INHERIT(alpha), INHERIT(max_size);
    INHERIT(smallest_mip), INHERIT(no_mips), INHERIT(no_compression), INHERIT(point);
    INHERIT(clamp_u), INHERIT(clamp_v), INHERIT(flip_green);
    if (settings->alpha_cutoff == 0) settings->alpha_cutoff = image_settings.alpha_cutoff;
    if (settings->bump_strength == 0) settings->bump_strength = image_settings.bump_strength;
}

// Whether the image's own asset could satisfy the request, as far as that can be decided before the
// image is cooked.
static bool settings_are_compatible(arena *memory, const texture_request *request,
                                    texture_settings image_settings) {
    if (request->height.content.size || has_packed_channels(request) ||
        request->slot == KILN_SLOT_OPACITY + 1)
        return false;
    texture_request image_request = {.slot = request->slot, .settings = image_settings},
                    material_request = {.slot = request->slot, .settings = request->settings};
    material_request.settings.role = image_settings.role;
    material_request.settings.face_size = image_settings.face_size;
    material_request.settings.alpha = image_settings.alpha;
    material_request.settings.alpha_cutoff = image_settings.alpha_cutoff;
    return digest_equal(texture_request_digest(memory, &material_request),
                        texture_request_digest(memory, &image_request));
}

static double cutoff_of(const texture_settings *settings) {
    return settings->alpha_cutoff > 0 ? settings->alpha_cutoff : 0.5;
}

// Whether the image's cooked texture has the role and the alpha mode that the request needs.
static bool cooked_texture_is_compatible(const texture_request *request,
                                         const texture_settings *image_settings,
                                         const kiln_texture *cooked) {
    const texture_settings *wanted = &request->settings;
    kiln_slot slot = request->slot - 1;
    if (wanted->role ? cooked->role != wanted->role - 1 : !role_fits_slot(cooked->role, slot))
        return false;
    if (!(cooked->flags &
          (KILN_TEXTURE_ALPHA_CUTOUT | KILN_TEXTURE_ALPHA_BLEND | KILN_TEXTURE_ALPHA_SPECULAR)))
        return wanted->alpha == image_settings->alpha || wanted->alpha == ALPHA_NONE;
    return slot == KILN_SLOT_COLOR && wanted->alpha == image_settings->alpha &&
           cutoff_of(wanted) == cutoff_of(image_settings);
}

static kiln_texture read_texture_record(job *work, const artifact *cooked) {
    kiln_asset opened;
    kiln_error error = {.message = "it holds no texture"};
    if (!kiln_blob_read(cooked->data.data, cooked->data.size, &opened, &error) ||
        !opened.textures.count)
        job_fail(work, DIAG_INVALID_BLOB, in_file(cooked->name), "its blob is unusable: %s",
                 error.message);
    return opened.textures.items[0];
}

// An optional asset's own task may be skipped, for example by the time limit, while this cook of it
// succeeds. So an asset that refers to it installs its blobs too.
static void keep_if_optional(job *work, sharing_context *self, const project_asset *item,
                             artifact_list artifacts) {
    if (item->is_optional) APPEND(work->memory, self->variants, artifacts.items, artifacts.count);
}

// Cooks or fetches the image's own asset. Returns true, with its texture in `record`, if it
// satisfies the request.
static bool use_image_asset(job *work, sharing_context *self, const project_asset *image,
                            const texture_request *request, kiln_texture *record) {
    const texture_settings *image_settings = &get_texture_options(work->memory, image)->settings;
    if (!settings_are_compatible(work->memory, request, *image_settings)) return false;
    build_result result = cached_cook_asset(work, self->session, image);
    APPEND(work->memory, work->dependencies, result.dependencies.items, result.dependencies.count);
    if (result.failed) return false;
    *record = read_texture_record(work, result.artifacts.items);
    if (!cooked_texture_is_compatible(request, image_settings, record)) return false;
    keep_if_optional(work, self, image, result.artifacts);
    return true;
}

// Cooks or fetches a variant for the request, adds it to the model's outputs, and returns its name.
static const char *use_variant(job *work, sharing_context *self, const char *path,
                               const texture_request *request, kiln_texture *record) {
    arena *memory = work->memory;
    digest identity = texture_request_digest(memory, request);
    // The blob records why it has its role, and that text names the slot.
    identity = digest_add(identity, &request->slot, sizeof request->slot);
    if (!kiln_is_asset_name(path)) path = path_join(memory, OUTSIDE_FOLDER, path_name(path));
    const char *name = string_format(memory, "%s.%016" PRIx64, path, identity.low);
    // The result serves copies of the image in other places too, so it must not hold this one's
    // path.
    texture_request placeless = *request;
    placeless.images[0].path = path_name(path);
    build_result result = cached_cook_texture(work, self->session, name, identity, &placeless);
    EACH(diagnostic, entry, result.diagnostics) {
        if (string_equal(entry->where.path, placeless.images[0].path))
            entry->where.path = request->images[0].path;
        PUSH(memory, work->diagnostics, *entry);
    }
    if (result.failed) job_abort(work);
    PUSH(memory, self->variants, result.artifacts.items[0]);
    *record = read_texture_record(work, result.artifacts.items);
    return name;
}

// Whether the name of a variant of `path` would be a valid asset name and a valid file name.
static bool can_name_variant(const char *path) {
    enum { MAX_FILE_NAME_LENGTH = 230, MAX_SUFFIX_LENGTH = 32 };
    size_t length = strlen(path);
    return utf8_valid_length((bytes){(const uint8_t *)path, length}) == length &&
           length + MAX_SUFFIX_LENGTH <= KILN_MAX_NAME_LENGTH && !strchr(path, '\\') &&
           strlen(path_name(path)) <= MAX_FILE_NAME_LENGTH;
}

// Whether a scan ignores the path because a component starts with a dot. A pack would omit it too.
static bool is_hidden(const char *path) {
    return (kiln_is_asset_name(path) && (*path == '.' || strstr(path, "/."))) ||
           *path_name(path) == '.';
}

static uint32_t count_folders(const char *path) {
    uint32_t count = 0;
    for (; *path; path++) count += *path == '/';
    return count;
}

bool is_variant_name(const char *name) {
    enum { HASH_LENGTH = 16 };
    const char *hash = path_extension(name);
    return kiln_is_asset_name(name) && *name != '.' && !strstr(name, "/.") &&
           strlen(hash) == HASH_LENGTH && strspn(hash, "0123456789abcdef") == HASH_LENGTH;
}

const char *share_texture(job *work, void *context, const texture_request *wanted,
                          kiln_texture *record) {
    sharing_context *self = context;
    cook_session *session = self->session;
    if (wanted->is_embedded) {
        const char *name = use_variant(work, self, EMBEDDED_PATH, wanted, record);
        record->root_depth = count_folders(self->model->name);
        return name;
    }
    texture_request request = *wanted;
    const char *path = path_simplify(work->memory, request.images[0].path);
    if (!can_name_variant(path) || is_hidden(path)) return NULL;
    request.images[0].path = path;

    const project_asset *image = project_find(session->tree, path);
    PUSH(work->memory, work->dependencies,
         dependency_query(&session->checker, DEPENDS_ON_SETTINGS, path));
    if (image && !image->settings)
        job_fail(work, DIAG_DEPENDENCY_FAILED, in_file(self->model->name),
                 "the sidecar of its texture %s has an error", path);
    // After a symbolic link, ".." may lead to another file than the simplified path does.
    if (image && (image->kind->blob_kinds[0] != KILN_KIND_TEXTURE ||
                  !file_is_same(path, wanted->images[0].path)))
        image = NULL;
    if (image)
        inherit_settings(&request.settings, get_texture_options(work->memory, image),
                         request.slot - 1);
    const char *name = image && use_image_asset(work, self, image, &request, record)
                           ? image->name
                           : use_variant(work, self, path, &request, record);
    record->root_depth = count_folders(self->model->name);
    return name;
}

const char *share_asset(job *work, void *context, const char *path, kiln_asset *cooked) {
    cook_session *session = ((sharing_context *)context)->session;
    const project_asset *item = project_find(session->tree, path);
    PUSH(work->memory, work->dependencies,
         dependency_query(&session->checker, DEPENDS_ON_SETTINGS, path));
    if (!item) return NULL;
    // The build reports that asset's errors under its own name.
    if (!item->settings) job_abort(work);
    build_result result = cached_cook_asset(work, session, item);
    APPEND(work->memory, work->dependencies, result.dependencies.items, result.dependencies.count);
    if (result.failed) job_abort(work);
    keep_if_optional(work, context, item, result.artifacts);
    *cooked = open_pieces(work, (piece_list){&result.artifacts.items->data, 1, 1});
    return item->name;
}
