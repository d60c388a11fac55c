#include "craft.h"

target whole_target(kiln_vec3 position, float radius, float health) {
    return (target){.position = position,
                    .radius = radius,
                    .health = health,
                    .full_health = health,
                    .since_hit = INFINITY};
}

static kiln_transform present_transform(const craft *c) {
    float scale = c->design->scale;
    kiln_quat shown =
        kiln_quat_multiply(c->rotation, kiln_quat_from_axis(kiln_v3(0, 0, 1), c->bank));
    return (kiln_transform){
        kiln_subtract(c->hull.position, kiln_quat_rotate(shown, c->design->centre)),
        shown,
        {scale, scale, scale}};
}

craft launch_craft(kiln_world *world, const design *plan, kiln_vec3 position, kiln_quat rotation,
                   uint32_t layer, void *owner) {
    craft c = {.design = plan,
               .hull = whole_target(position, plan->radius, plan->health),
               .rotation = rotation};
    c.before = present_transform(&c);
    kiln_affine place = kiln_affine_from(c.before);
    c.body = kiln_world_add(
        world,
        &(kiln_body_options){
            .asset = plan->model.asset, .transform = &place, .layers = layer, .user = owner},
        NULL);
    return c;
}

void begin_move(craft *c) {
    c->before = present_transform(c);
    c->hull.since_hit += KILN_STEP_SECONDS;
}

void finish_move(craft *c, kiln_world *world) {
    c->rotation = kiln_quat_normalize(c->rotation);
    kiln_affine place = kiln_affine_from(present_transform(c));
    kiln_world_move(world, c->body, &place);
}

kiln_transform craft_transform(const craft *c, float blend) {
    kiln_transform now = present_transform(c);
    return (kiln_transform){kiln_lerp(c->before.translation, now.translation, blend),
                            kiln_quat_lerp(c->before.rotation, now.rotation, blend), now.scale};
}

kiln_vec3 craft_point(const craft *c, kiln_vec3 point, uint32_t side, float blend) {
    kiln_transform model = craft_transform(c, blend);
    if (side % 2) point.x = -point.x;
    return kiln_add(model.translation,
                    kiln_quat_rotate(model.rotation, kiln_add(point, c->design->centre)));
}
