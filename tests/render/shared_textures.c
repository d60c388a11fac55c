// Tests that equal textures are uploaded once, by counting the driver's texture objects.
#include "tests/support/studio.h"

#include <SDL.h>
#include <glad/gl.h>

static PFNGLGENTEXTURESPROC real_gen_textures;
static GLsizei texture_count;

static void count_textures(GLsizei count, GLuint *names) {
    texture_count += count;
    real_gen_textures(count, names);
}

static kiln_gl_function find_function(const char *name) {
    kiln_gl_function function;
    void *address = SDL_GL_GetProcAddress(name);
    memcpy(&function, &address, sizeof function);
    if (strcmp(name, "glGenTextures") != 0) return function;
    real_gen_textures = (PFNGLGENTEXTURESPROC)function;
    return (kiln_gl_function)count_textures;
}

// A source that answers every name with the asset that its context points to.
static const kiln_asset *acquire_current(void *current, const char *name, kiln_error *error) {
    (void)name, (void)error;
    return *(const kiln_asset **)current;
}

static void drop_nothing(void *current, const kiln_asset *asset) { (void)current, (void)asset; }

TEST(copies_of_a_texture_are_uploaded_once) {
    const char *const names[] = {"a.png", "copy.png", "other.png"};
    const kiln_asset *images[3], *current = NULL;
    for (int i = 0; i < 3; i++) {
        scratch_image(work, names[i], 1, 1, (const uint8_t[]){i == 2 ? 0 : 255, 0, 0, 255});
        images[i] = cook_file(work, scratch_path(work, names[i]), NULL);
    }
    // An asset whose one texture is a reference, as a built model's is.
    kiln_asset model = *images[0];
    kiln_texture reference = model.textures.items[0];
    reference.flags |= KILN_TEXTURE_REFERENCE;
    model.textures.items = &reference;

    kiln_renderer *renderer =
        kiln_renderer_create(&(kiln_renderer_options){.find_function = find_function}, NULL);
    kiln_asset_source source = {acquire_current, drop_nothing, &current};
    kiln_gpu_asset *uploaded[3];
    for (int i = 0; i < 3; i++) {
        current = images[i];
        texture_count = 0;
        assert_non_null(uploaded[i] = kiln_upload_from(renderer, &model, &source, NULL));
        assert_int_equal(texture_count, i == 1 ? 0 : 1);
    }
    for (int i = 0; i < 3; i++) kiln_unload(uploaded[i]);
    kiln_renderer_destroy(renderer);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(copies_of_a_texture_are_uploaded_once)};
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
