// Creates the GL device: loads the functions, and finds what the driver supports.
#include "runtime/device/gl_device.h"

#include "formats/fail.h"
#include "formats/texel_formats.h"
#include "runtime/core/allocator.h"

#include <string.h>

static uint32_t get_limit(const GladGLContext *gl, GLenum name) {
    GLint value = 1;
    gl->GetIntegerv(name, &value);
    return value > 1 ? (uint32_t)value : 1;
}

// Matches the end of the name, because GL, ES and WebGL give one extension different prefixes.
static bool has_extension(const GladGLContext *gl, const char *suffix) {
    GLint count = 0;
    gl->GetIntegerv(GL_NUM_EXTENSIONS, &count);
    size_t suffix_length = strlen(suffix);
    for (GLuint i = 0; i < (GLuint)count; i++) {
        const char *name = (const char *)gl->GetStringi(GL_EXTENSIONS, i);
        size_t length = name ? strlen(name) : 0;
        if (length > suffix_length && strcmp(name + length - suffix_length, suffix) == 0)
            return true;
    }
    return false;
}

static bool supports_family(const render_device *device, uint32_t family, bool srgb) {
    const GladGLContext *gl = &device->gl;
    switch (family) {
    case FAMILY_PLAIN: return true;
    case FAMILY_S3TC:
        return has_extension(gl, "_s3tc") &&
               (!srgb || has_extension(gl, "EXT_texture_sRGB") || has_extension(gl, "_s3tc_srgb"));
    case FAMILY_RGTC: return !device->is_es || has_extension(gl, "_rgtc");
    case FAMILY_BPTC: return has_extension(gl, "_bptc");
    default: return false; // the renderer then decodes it
    }
}

static void find_texel_formats(render_device *device) {
    for (kiln_texel_format format = 0; format < KILN_TEXEL_FORMAT_COUNT; format++)
        for (int srgb = 0; srgb < 2; srgb++)
            device->supports_format[format][srgb] =
                supports_family(device, get_format_info(format)->family, srgb);
}

bool kiln_device_supports_format(const render_device *device, kiln_texel_format format, bool srgb) {
    return device->supports_format[format][srgb];
}

// On ES, the device uses no optional feature that has an exact fallback, so that all ES drivers
// and WebGL run the same code.
static void find_capabilities(render_device *device) {
    const GladGLContext *gl = &device->gl;
    bool is_desktop = !device->is_es;
    find_texel_formats(device);
    device->has_anisotropy = has_extension(gl, "texture_filter_anisotropic");
    device->features = (device_features){
        .glsl_es = device->is_es,
        .texel_buffers = is_desktop,
        .depth_clamp = is_desktop,
        .clip_distances = is_desktop,
        .wireframe = is_desktop,
        .r16_textures = is_desktop,
        .float_targets = is_desktop || has_extension(gl, "EXT_color_buffer_float"),
        .unconverted_srgb = is_desktop,
        .uniform_alignment = get_limit(gl, GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT)};
    const char *name = (const char *)gl->GetString(GL_RENDERER);
    uint32_t max_size = get_limit(gl, GL_MAX_TEXTURE_SIZE);
    device->caps = (kiln_device_caps){
        .name = name,
        .version = (const char *)gl->GetString(GL_VERSION),
        .is_software =
            strstr(name, "llvmpipe") || strstr(name, "softpipe") || strstr(name, "SwiftShader"),
        .has_s3tc = device->supports_format[KILN_TEXELS_BC1][0],
        .has_bptc = device->supports_format[KILN_TEXELS_BC7][0],
        .max_texture_size = max_size,
        .max_buffer_texels =
            is_desktop ? get_limit(gl, GL_MAX_TEXTURE_BUFFER_SIZE) : TEXEL_BUFFER_ROW * max_size,
        .max_samples = get_limit(gl, GL_MAX_SAMPLES)};
    if (is_desktop) return;
    // ES may allow fewer samples for a float format, or none. It lists the highest count first.
    GLint samples = 1;
    gl->GetInternalformativ(GL_RENDERBUFFER,
                            kiln_gl_get_format(device, FORMAT_HDR_TARGET, false).internal,
                            GL_SAMPLES, 1, &samples);
    if (samples >= 1 && (uint32_t)samples < device->caps.max_samples)
        device->caps.max_samples = (uint32_t)samples;
}

const kiln_device_caps *kiln_device_get_caps(const render_device *device) { return &device->caps; }

const device_features *kiln_device_get_features(const render_device *device) {
    return &device->features;
}

static void GLAD_API_PTR forward_debug_message(GLenum source, GLenum type, GLuint id,
                                               GLenum severity, GLsizei length,
                                               const GLchar *message, const void *context) {
    (void)source, (void)type, (void)id, (void)length;
    const kiln_renderer_options *options = context;
    if (severity != GL_DEBUG_SEVERITY_NOTIFICATION) options->debug(options->debug_context, message);
}

static void set_debug_callback(render_device *device, GLDEBUGPROC callback) {
    const GladGLContext *gl = &device->gl;
    if (!device->options.debug || !gl->KHR_debug) return;
    (device->is_es ? gl->DebugMessageCallbackKHR
                   : gl->DebugMessageCallback)(callback, callback ? &device->options : NULL);
    if (!callback) return;
    gl->Enable(GL_DEBUG_OUTPUT);
    gl->Enable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    (device->is_es ? gl->DebugMessageControlKHR : gl->DebugMessageControl)(
        GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
}

static bool load_functions(render_device *device, kiln_error *error) {
    GLADloadfunc find = device->options.find_function;
    PFNGLGETSTRINGPROC get_string = (PFNGLGETSTRINGPROC)find("glGetString");
    const char *text = get_string ? (const char *)get_string(GL_VERSION) : NULL;
    device->is_es = text && strncmp(text, "OpenGL ES", strlen("OpenGL ES")) == 0;
    int version = (device->is_es ? gladLoadGLES2Context : gladLoadGLContext)(&device->gl, find);
    return (device->is_es ? device->gl.ES_VERSION_3_0 : device->gl.VERSION_3_3) ||
           kiln_fail(error, KILN_ERROR_DEVICE,
                     "Kiln needs OpenGL %s, and this machine has %d.%d; update the graphics driver",
                     device->is_es ? "ES 3.0" : "3.3", GLAD_VERSION_MAJOR(version),
                     GLAD_VERSION_MINOR(version));
}

render_device *kiln_device_create(const kiln_renderer_options *options, kiln_error *error) {
    render_device *device = kiln_allocate(&options->allocator, sizeof *device, error);
    if (!device) return NULL;
    device->options = *options;
    if (!load_functions(device, error)) {
        kiln_release(options->allocator, device);
        return NULL;
    }
    set_debug_callback(device, forward_debug_message);
    find_capabilities(device);
    device->gl.GenVertexArrays(1, &device->empty_vertex_array);
    return device;
}

void kiln_device_destroy(render_device *device) {
    if (!device) return;
    device->gl.DeleteSamplers(SAMPLER_COUNT, device->samplers);
    device->gl.DeleteVertexArrays(1, &device->empty_vertex_array);
    set_debug_callback(device, NULL);
    kiln_release(device->options.allocator, device);
}

bool kiln_device_check_errors(render_device *device, const char *action, kiln_error *error) {
    GLenum first = device->gl.GetError();
    if (first == GL_NO_ERROR) return true;
    // GL keeps one flag for each kind of error. The limit is for a lost context, which may never
    // stop reporting.
    for (int i = 0; i < 16 && device->gl.GetError() != GL_NO_ERROR;) i++;
    return kiln_fail(error, first == GL_OUT_OF_MEMORY ? KILN_ERROR_MEMORY : KILN_ERROR_DEVICE,
                     "the driver failed to %s, with GL error 0x%x", action, first);
}
