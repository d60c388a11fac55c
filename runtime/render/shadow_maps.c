// Shadow maps, as layers of one texture. A directional lamp has a layer for each cascade, a spot
// has one, and a point lamp's six faces share one. Lamps get them in the view's order, while any
// are left.
#include "runtime/render/renderer.h"

#include <cglm/cglm.h>
#include <string.h>

enum { FACES_ACROSS = 3 };

typedef struct plan {
    camera cameras[MAX_SHADOW_TILES];
    pixel_box boxes[MAX_SHADOW_TILES];
    tile_block tiles[MAX_SHADOW_TILES];
    uint32_t tile_count, layer_count, side;
} plan;

void kiln_delete_shadow_maps(kiln_renderer *renderer) {
    renderer->gl.DeleteFramebuffers(MAX_SHADOW_LAYERS, renderer->shadows.framebuffers);
    renderer->gl.DeleteTextures(1, &renderer->shadows.texture);
    renderer->shadows = (shadow_maps){0};
}

static void make_maps(kiln_renderer *renderer, uint32_t side, uint32_t layer_count) {
    const GladGLContext *gl = &renderer->gl;
    kiln_delete_shadow_maps(renderer);
    shadow_maps *maps = &renderer->shadows;
    *maps = (shadow_maps){kiln_make_texture(gl, GL_TEXTURE_2D_ARRAY), .side = side,
                          .layer_count = layer_count};
    gl->TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT24, (GLsizei)side, (GLsizei)side,
                   (GLsizei)layer_count, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, NULL);
    gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    gl->GenFramebuffers((GLsizei)layer_count, maps->framebuffers);
    for (uint32_t layer = 0; layer < layer_count; layer++) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, maps->framebuffers[layer]);
        gl->FramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps->texture, 0,
                                    (GLint)layer);
        gl->DrawBuffer(GL_NONE);
        gl->ReadBuffer(GL_NONE);
    }
    kiln_forget_state(&renderer->state, gl);
}

static void add_tile(plan *p, camera eye, pixel_box box) {
    float side = (float)p->side, half = (float)box.width / side / 2;
    mat4 to_tile = {{half, 0, 0, 0},
                    {0, half, 0, 0},
                    {0, 0, 0.5f, 0},
                    {(float)box.x / side + half, (float)box.y / side + half, 0.5f, 1}};
    mat4 to_clip, both;
    memcpy(to_clip, eye.block.view_projection, sizeof to_clip);
    glm_mat4_mul(to_tile, to_clip, both);
    tile_block *tile = &p->tiles[p->tile_count];
    *tile = (tile_block){.layer = (float)p->layer_count,
                         .texel_size = kiln_pixel_size(&eye, 1, (uint32_t)box.width),
                         .map_texel = 1 / side};
    memcpy(tile->to_map, both, sizeof both);
    p->cameras[p->tile_count] = eye;
    p->boxes[p->tile_count++] = box;
}

static void add_layer(plan *p, camera eye) {
    add_tile(p, eye, (pixel_box){0, 0, (int)p->side, (int)p->side});
    p->layer_count++;
}

static kiln_quat turn_along(kiln_vec3 direction) {
    return kiln_quat_look_rotation(kiln_scale(direction, -1),
                                   fabsf(direction.y) < 0.9f ? kiln_v3(0, 1, 0) : kiln_v3(0, 0, 1));
}

// Round the smallest ball that holds a slice of the view, and moved by whole texels, so that its
// edges hold still as the eye turns and moves.
static camera cascade(const camera *eye, const kiln_light_desc *lamp, float near, float far,
                      uint32_t side) {
    float slope = hypotf(eye->optics.half_width, eye->optics.half_height),
          middle = (near + far) / 2;
    if (!eye->optics.is_orthographic) middle = kiln_min(middle * (1 + slope * slope), far);
    float radius = 1.1f * hypotf(far - middle, eye->optics.is_orthographic ? slope : slope * far),
          texel = 2 * radius / (float)side;
    kiln_quat turn = turn_along(lamp->direction);
    kiln_vec3 centre = kiln_quat_rotate(
        kiln_quat_inverse(turn), kiln_add_scaled(eye->block.eye, eye->block.forward, middle));
    centre = kiln_v3(floorf(centre.x / texel) * texel, floorf(centre.y / texel) * texel, centre.z);
    camera made = kiln_make_camera(kiln_quat_rotate(turn, centre), turn,
                                   (lens){radius, radius, -radius, radius, true});
    // Casters nearer to the lamp are drawn too, flattened onto the near plane.
    made.planes[NEAR_PLANE] = (kiln_vec4){0, 0, 0, 1};
    return made;
}

static void plan_sun(plan *p, const camera *eye, const kiln_light_desc *lamp, uint32_t count) {
    for (uint32_t i = 0; i < count && p->layer_count < MAX_SHADOW_LAYERS; i++) {
        const float growth = 3.5f;
        float far = lamp->range * powf(growth, (float)i + 1 - (float)count);
        add_layer(p, cascade(eye, lamp, i ? far / growth : 0, far, p->side));
    }
}

// Each is a little wider than it must be, to leave the filter room.
static void plan_local(plan *p, const kiln_light_desc *lamp) {
    const float widest_spot = 1.25f, border_texels = 12;
    lens optics = {.near_plane = kiln_min(lamp->range / 100, 0.1f), .far_plane = lamp->range};
    if (lamp->type == KILN_LIGHT_SPOT && lamp->outer_angle < widest_spot) {
        optics.half_width = optics.half_height =
            tanf(lamp->outer_angle) * (1 + 2 * border_texels / (float)p->side);
        add_layer(p, kiln_make_camera(lamp->position, turn_along(lamp->direction), optics));
        return;
    }
    int side = (int)p->side / FACES_ACROSS;
    optics.half_width = optics.half_height = 1 + 2 * border_texels / (float)side;
    for (int face = 0; face < 6; face++) {
        float sign = face % 2 ? -1.0f : 1.0f;
        kiln_vec3 way = {face < 2 ? sign : 0, face / 2 == 1 ? sign : 0, face > 3 ? sign : 0};
        add_tile(p, kiln_make_camera(lamp->position, turn_along(way), optics),
                 (pixel_box){face % FACES_ACROSS * side, face / FACES_ACROSS * side, side, side});
    }
    p->layer_count++;
}

static void draw_tile(kiln_renderer *renderer, camera *eye, pixel_box box, GLuint framebuffer) {
    pass how = {PASS_DEPTH, eye, .features = FEATURE(DEPTH_ONLY),
                .base = {.depth_test = GL_LESS,
                         .writes_depth = true,
                         .clamps_depth = eye->optics.is_orthographic,
                         .depth_offset = 1}};
    kiln_bind_framebuffer(&renderer->state, GL_DRAW_FRAMEBUFFER, framebuffer);
    kiln_set_viewport(&renderer->state, box.x, box.y, box.width, box.height);
    kiln_set_raster(&renderer->state, &how.base);
    if (box.x == 0 && box.y == 0) renderer->gl.ClearBufferfv(GL_DEPTH, 0, (GLfloat[]){1});
    eye->block.seconds = renderer->eye.block.seconds;
    kiln_set_block(renderer, BLOCK_VIEW, &eye->block, sizeof eye->block);
    kiln_gather_surfaces(renderer, &how);
    kiln_gather_terrains(renderer, &how);
    kiln_draw_entries(renderer, &how);
}

void kiln_draw_shadow_maps(kiln_renderer *renderer) {
    view_lamps *lit = &renderer->lit;
    plan p = {.side = renderer->frame.quality.shadow_map_size};
    for (uint32_t i = 0; i < lit->count && p.layer_count < MAX_SHADOW_LAYERS; i++) {
        if (lit->lamps[i]->shadows != KILN_SHADOWS_MAP) continue;
        lit->blocks[i].first_tile = (int32_t)p.tile_count;
        if (i < lit->sun_count)
            plan_sun(&p, &renderer->eye, lit->lamps[i], renderer->frame.quality.cascades);
        else
            plan_local(&p, lit->lamps[i]);
        lit->blocks[i].tile_count = (int32_t)p.tile_count - lit->blocks[i].first_tile;
    }
    shadow_maps *maps = &renderer->shadows;
    if (renderer->features & FEATURE(SHADOW_MAPS) &&
        (maps->side != p.side || maps->layer_count < p.layer_count))
        make_maps(renderer, p.side, p.layer_count ? p.layer_count : 1);
    kiln_set_block(renderer, BLOCK_LAMPS, lit->blocks, lit->count * sizeof *lit->blocks);
    kiln_set_block(renderer, BLOCK_SHADOWS, p.tiles, p.tile_count * sizeof *p.tiles);
    for (uint32_t i = 0; i < p.tile_count; i++)
        draw_tile(renderer, &p.cameras[i], p.boxes[i],
                  maps->framebuffers[(size_t)p.tiles[i].layer]);
}
