// The pool of intermediate render targets.
#include "runtime/render/renderer.h"

static void destroy_target(render_device *device, const render_target *target) {
    kiln_device_destroy_framebuffer(device, target->framebuffer);
    kiln_device_destroy_texture(device, target->colors[0]);
    kiln_device_destroy_texture(device, target->colors[1]);
    kiln_device_destroy_texture(device, target->depth);
}

// Creates a framebuffer and its attachments. A TEXTURE_ATTACHMENT is a renderbuffer: it can be
// multisampled, but shaders cannot sample it. Returns a zeroed target on failure.
static render_target create_target(kiln_renderer *renderer, render_target_desc desc) {
    render_device *device = renderer->device;
    render_target target = {.desc = desc, .is_acquired = true, .was_used = true};
    device_texture_desc texture = {.type = desc.samples > 1 ? TEXTURE_ATTACHMENT : TEXTURE_2D,
                                   .format = desc.format,
                                   .width = (uint32_t)desc.width,
                                   .height = (uint32_t)desc.height,
                                   .samples = (uint32_t)desc.samples};
    target.colors[0] = kiln_device_create_texture(device, &texture);
    if (desc.has_bloom) target.colors[1] = kiln_device_create_texture(device, &texture);
    texture.type = TEXTURE_ATTACHMENT;
    texture.format = FORMAT_DEPTH_STENCIL;
    if (desc.has_depth) target.depth = kiln_device_create_texture(device, &texture);
    target.framebuffer = kiln_device_create_framebuffer(
        device, &(device_framebuffer_desc){{target.colors[0], target.colors[1]}, target.depth, 0});
    if (target.framebuffer.id) return target;
    destroy_target(device, &target);
    kiln_fail(kiln_frame_error(renderer), KILN_ERROR_DEVICE,
              "the driver cannot create a render target of %d x %d pixels", desc.width,
              desc.height);
    return (render_target){0};
}

// Returns a free target from the pool that matches `desc`, or creates one.
render_target kiln_acquire_target(kiln_renderer *renderer, render_target_desc desc) {
    QUEUE_EACH(render_target, target, renderer->targets) {
        render_target_desc has = target->desc;
        if (target->is_acquired || has.width != desc.width || has.height != desc.height ||
            has.samples != desc.samples || has.format != desc.format ||
            has.has_depth != desc.has_depth || has.has_bloom != desc.has_bloom)
            continue;
        target->is_acquired = target->was_used = true;
        return *target;
    }
    if (!QUEUE_RESERVE(renderer, renderer->targets, 1)) return (render_target){0};
    render_target target = create_target(renderer, desc);
    if (target.framebuffer.id) renderer->targets.items[renderer->targets.count++] = target;
    return target;
}

void kiln_release_target(kiln_renderer *renderer, render_target target) {
    QUEUE_EACH(render_target, pooled, renderer->targets) {
        if (pooled->framebuffer.id == target.framebuffer.id) pooled->is_acquired = false;
    }
}

// Destroys the free targets that have not been used since the previous call.
void kiln_trim_targets(kiln_renderer *renderer) {
    for (size_t i = renderer->targets.count; i-- > 0;) {
        render_target *target = &renderer->targets.items[i];
        if (target->is_acquired || target->was_used) {
            target->was_used = false;
            continue;
        }
        destroy_target(renderer->device, target);
        *target = renderer->targets.items[--renderer->targets.count];
    }
}

void kiln_begin_target_pass(kiln_renderer *renderer, const render_target *target) {
    kiln_device_begin_pass(renderer->device,
                           &(device_pass){target->framebuffer, .viewport = target_rect(target)});
}
