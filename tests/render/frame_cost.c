// What a frame costs: draw calls, state changes and allocations. The driver's functions are
// wrapped, so that the counts do not depend on the renderer's own.
#include "pipeline/base/string.h"
#include "tests/support/studio.h"

#include <SDL.h>
#include <glad/gl.h>

static GladGLContext gl;
static const char *claimed_version;

static struct {
    uint32_t draws, changes;
    uint32_t redundant_changes; // those that set a state to the value that it already had
    GLuint unit;                // the active texture unit
    // The last value that each piece of GL state was set to.
    struct setting {
        uint64_t key, value;
    } settings[256];
    size_t setting_count;
} spy;

// Counts a state change, and whether it is redundant. `state` numbers the kind of GL state, and
// `target` tells its instances apart, such as the capabilities of glEnable.
static void record_state_change(uint32_t state, uint32_t target, uint64_t value) {
    uint64_t key = (uint64_t)state << 32 | target;
    size_t at = 0;
    while (at < spy.setting_count && spy.settings[at].key != key) at++;
    spy.changes++;
    spy.redundant_changes += at < spy.setting_count && spy.settings[at].value == value;
    spy.setting_count += at == spy.setting_count;
    assert_true(at < COUNT_OF(spy.settings));
    spy.settings[at] = (struct setting){key, value};
}

#define SPY(name, parameters, arguments, state, target, value)                                     \
    static void spy_##name parameters {                                                            \
        record_state_change(state, target, value);                                                 \
        gl.name arguments;                                                                         \
    }

// Defines spy_NAME, which records a state change and then calls the real glNAME.
SPY(Enable, (GLenum a), (a), 0, a, 1)
SPY(Disable, (GLenum a), (a), 0, a, 0)
SPY(UseProgram, (GLuint a), (a), 1, 0, a)
SPY(BindVertexArray, (GLuint a), (a), 2, 0, a)
SPY(ActiveTexture, (GLenum a), (a), 3, 0, spy.unit = a)
SPY(BindTexture, (GLenum a, GLuint b), (a, b), 4, spy.unit << 16 | a, b)
SPY(BindBufferRange, (GLenum a, GLuint b, GLuint c, GLintptr d, GLsizeiptr e), (a, b, c, d, e), 5,
    a << 8 | b, (uint64_t)d << 32 | c)
SPY(BindFramebuffer, (GLenum a, GLuint b), (a, b), 6, a, b)
SPY(BlendFunc, (GLenum a, GLenum b), (a, b), 7, 0, a << 16 | b)
SPY(DepthFunc, (GLenum a), (a), 8, 0, a)
SPY(DepthMask, (GLboolean a), (a), 9, 0, a)
SPY(CullFace, (GLenum a), (a), 10, 0, a)
SPY(FrontFace, (GLenum a), (a), 11, 0, a)
SPY(BindSampler, (GLuint a, GLuint b), (a, b), 12, a, b)

static void spy_DrawElementsInstanced(GLenum mode, GLsizei count, GLenum type, const void *first,
                                      GLsizei instances) {
    spy.draws++;
    gl.DrawElementsInstanced(mode, count, type, first, instances);
}

static void spy_DrawArraysInstanced(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
    spy.draws++;
    gl.DrawArraysInstanced(mode, first, count, instances);
}

static const GLubyte *spy_GetString(GLenum name) {
    return name == GL_VERSION && claimed_version ? (const GLubyte *)claimed_version
                                                 : gl.GetString(name);
}

static kiln_gl_function find_real(const char *name) {
    kiln_gl_function function;
    void *address = SDL_GL_GetProcAddress(name);
    memcpy(&function, &address, sizeof function);
    return function;
}

// The renderer's GL loader, which returns the spies. It returns NULL for the other draw functions,
// so that no draw call goes uncounted.
static kiln_gl_function find_spied(const char *name) {
#define OFFER(function)                                                                            \
    if (strcmp(name, "gl" #function) == 0) return (kiln_gl_function)spy_##function
    OFFER(Enable);
    OFFER(Disable);
    OFFER(UseProgram);
    OFFER(BindVertexArray);
    OFFER(ActiveTexture);
    OFFER(BindTexture);
    OFFER(BindBufferRange);
    OFFER(BindFramebuffer);
    OFFER(BlendFunc);
    OFFER(DepthFunc);
    OFFER(DepthMask);
    OFFER(CullFace);
    OFFER(FrontFace);
    OFFER(BindSampler);
    OFFER(DrawElementsInstanced);
    OFFER(DrawArraysInstanced);
    OFFER(GetString);
    return strstr(name, "DrawElements") || strstr(name, "DrawArrays") ? NULL : find_real(name);
}

// Writes a scene with 10,000 instances of ten models, two shadowed lights and 20 effects.
static const char *write_crowd(job *work) {
    const char *text =
        "nodes:\n- {position: [50, 90, 50], rotation: [-90, 0, 0], camera: {height: 110}}\n"
        "- light: {type: directional, direction: [1, -3, 1], shadows: map}\n"
        "- {position: [50, 3, 50], light: {intensity: 9, range: 6, shadows: volumes}}\n"
        "- {effect: fire.effect.yaml, position: [50, 0, 50], spin: [0, 9, 0], repeat: {count: 20, "
        "step: [1, 0, 0]}}\n";
    scratch_text(work, "fire.effect.yaml", "emitters: [preset: fire]");
    for (int model = 0; model < 10; model++) {
        scratch_text(
            work, string_format(work->memory, "%d.obj", model),
            string_format(
                work->memory,
                "v 0 0 0\nv 0 0 0.8\nv 0.8 0 0\nv 0 %d 0\nf 1 3 2\nf 4 2 3\nf 4 1 2\nf 4 3 1\n",
                model + 1));
        // No two neighbours in the scene share a model.
        text = string_format(
            work->memory, "%s%s  - {model: %d.obj, position: [%d, 0, 0]}\n", text,
            model ? "" : "- repeat: {count: [10, 1, 100], step: [10, 0, 1]}\n  children:\n", model,
            model);
    }
    return scratch_text(work, "crowd.scene.yaml", text);
}

TEST(ten_thousand_instances_take_few_calls_repeat_no_state_and_allocate_nothing) {
    gladLoadGLContext(&gl, find_real);
    size_t allocations = 0;
    kiln_allocator counter = counting_allocator(&allocations);
    kiln_renderer *renderer = kiln_renderer_create(
        &(kiln_renderer_options){.find_function = find_spied, .allocator = counter}, NULL);
    kiln_stage *stage =
        kiln_stage_open(cook_file(work, write_crowd(work), NULL),
                        &(kiln_stage_options){.renderer = renderer, .allocator = counter}, NULL);
    assert_non_null(stage);
    for (int number = 0; number < 4; number++) {
        allocations = 0;
        memset(&spy, 0, sizeof spy);
        kiln_stage_step(stage, KILN_STEP_SECONDS);
        kiln_frame frame = studio_frame(stage);
        frame.quality.cascades = 1;
        kiln_begin_frame(renderer, &frame);
        kiln_stage_draw(stage, frame.view.eye, 0.5f);
        assert_true(kiln_end_frame(renderer, NULL));
        if (number == 0) continue;
        kiln_frame_stats counts = kiln_last_frame_stats(renderer);
        assert_true(counts.instances > 2 * 10000 && spy.changes > 50);
        assert_int_equal(counts.draw_calls, spy.draws);
        assert_in_range(spy.draws, 20, 60); // for all the passes together
        assert_int_equal(spy.redundant_changes, 0);
        assert_int_equal(allocations, 0);
    }
    kiln_stage_close(stage);
    kiln_renderer_destroy(renderer);
}

TEST(an_old_driver_gets_a_clear_error) {
    gladLoadGLContext(&gl, find_real);
    claimed_version = "3.1 Mesa";
    kiln_error error;
    assert_null(
        kiln_renderer_create(&(kiln_renderer_options){.find_function = find_spied}, &error));
    claimed_version = NULL;
    assert_non_null(strstr(error.message, "needs OpenGL 3.3, and this machine has 3.1"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            ten_thousand_instances_take_few_calls_repeat_no_state_and_allocate_nothing),
        cmocka_unit_test(an_old_driver_gets_a_clear_error),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
