// Tests the stage, which is a running scene: node motions, colliders, sounds and entities.
#include "tests/support/studio.h"

// Returns a column of a node's world transform. Column 3 is its position.
static kiln_vec3 world_column(kiln_stage *stage, const char *name, int column) {
    kiln_affine world =
        kiln_stage_world_transform(stage, kiln_find_node(staged_scene(), name, NULL));
    return kiln_affine_column(&world, column);
}

#define assert_at(got, x, y, z) assert_near(kiln_distance(got, kiln_v3(x, y, z)), 0, 1e-3)

TEST(nodes_follow_paths_spin_and_look_at) {
    kiln_stage *stage = stage_scene(
        work, "paths: {bend: {curve: lines, points: [[0, 0, 0], [4, 0, 0], [4, 0, 3]]}}\nnodes:\n"
              "- {name: cart, follow: {path: bend, speed: 2, ping-pong: true}, children: [{name: "
              "nose, position: [0, 0, 1]}]}\n"
              "- {name: wheel, spin: [0, 0, 90], children: [{name: rim, position: [1, 0, 0]}]}\n"
              "- {name: eye, position: [2, 0, 5], look-at-node: cart, camera: {}}");
    kiln_stage_step(stage, 1);
    assert_at(world_column(stage, "nose", 3), 3, 0, 0);
    assert_at(world_column(stage, "rim", 3), 0, 1, 0);
    assert_at(world_column(stage, "eye", 2), 0, 0, 1);
    kiln_stage_step(stage, 3);
    assert_at(world_column(stage, "cart", 3), 4, 0, 2);
    assert_at(world_column(stage, "nose", 3), 4, 0, 1);
}

TEST(a_smooth_path_passes_through_its_points) {
    kiln_stage *stage = stage_scene(
        work,
        "paths: {ring: {closed: true, points: [[5, 0, 0], [0, 0, 5], [-5, 0, 0], [0, 0, -5]]}}");
    const kiln_path *ring = kiln_stage_path(stage, kiln_find_path(staged_scene(), "ring", NULL));
    assert_at(kiln_path_at(ring, ring->length * 0.75).position, 0, 0, -5);
    assert_at(kiln_path_at(ring, ring->length * 0.5).direction, 0, 0, -1);
}

TEST(an_attached_node_follows_its_joint_whichever_clip_plays) {
    kiln_stage *stage =
        stage_scene(work,
                    "nodes:\n- position: [3, 0, 0]\n  children: [{name: gun, joint: grip.r}]\n"
                    "  model: {file: '%s', clip: attack}",
                    PROJECT_FOLDER "/assets_src/crypt/cinder/cinder.md5mesh");
    const kiln_asset *model = kiln_stage_asset(stage, 0).asset;
    kiln_pose pose = kiln_pose_make(model, arena_alloc(work->memory, kiln_pose_size(model), 1));
    const char *const clips[] = {"attack", "run"};
    for (size_t i = 0; i < COUNT_OF(clips); i++) {
        uint32_t clip = kiln_find_clip(model, clips[i], NULL);
        assert_int_not_equal(clip, KILN_NONE);
        if (i > 0)
            kiln_crossfade_to(kiln_stage_crossfader(stage, 0), kiln_play(model, clip, KILN_LOOP, 1),
                              0.1f);
        kiln_pose_sample(model, clip, 0.4f, &pose);
        kiln_pose_resolve(model, &pose);
        kiln_stage_step(stage, 0.4f);
        kiln_vec3 want = kiln_affine_column(&pose.model[kiln_find_node(model, "grip.r", NULL)], 3);
        assert_at(world_column(stage, "gun", 3), 3 + want.x, want.y, want.z);
    }
    assert_null(kiln_stage_crossfader(stage, kiln_find_node(staged_scene(), "gun", NULL)));
}

TEST(a_door_moves_its_collider_blends_between_steps_and_switches_off) {
    kiln_stage *stage =
        stage_scene(work, "nodes:\n" CAMERA_ABOVE
                          "- {name: door, entity: door, children: [{model: {shape: box, "
                          "collision-layers: 2, material: {shading: unlit, color: 1}}}]}");
    uint32_t door = kiln_find_node(staged_scene(), "door", NULL);
    const kiln_segment ray = {{4, 5, 0}, {4, -5, 0}};
    kiln_hit hit;
    assert_false(kiln_world_cast_segment(kiln_stage_world(stage), &ray, (kiln_filter){0}, &hit));
    kiln_stage_set_transform(stage, door, (kiln_transform){{4, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}});
    kiln_stage_step(stage, KILN_STEP_SECONDS);
    assert_false(
        kiln_world_cast_segment(kiln_stage_world(stage), &ray, (kiln_filter){.mask = 1}, &hit));
    assert_true(
        kiln_world_cast_segment(kiln_stage_world(stage), &ray, (kiln_filter){.mask = 4}, &hit));
    assert_int_equal(kiln_entity_at(staged_scene(), kiln_stage_node_of(stage, hit.body))->node,
                     door);

    kiln_frame frame = studio_frame(stage);
    kiln_begin_frame(studio_renderer(), &frame);
    kiln_stage_draw(stage, frame.view.eye, 0.25f);
    screenshot between = finish_frame(work, frame);
    assert_light(color_at_point(&between, kiln_v3(1, 0, 0)).x, 1);
    assert_light(color_at_point(&between, kiln_v3(4, 0, 0)).x, 0);

    kiln_stage_set_hidden(stage, door, true);
    screenshot hidden = render_stage(work, stage);
    assert_light(color_at_point(&hidden, kiln_v3(4, 0, 0)).x, 0);
    assert_true(kiln_world_cast_segment(kiln_stage_world(stage), &ray, (kiln_filter){0}, &hit));
    kiln_stage_set_hidden(stage, door, false);
    screenshot shown = render_stage(work, stage);
    assert_light(color_at_point(&shown, kiln_v3(4, 0, 0)).x, 1);

    kiln_stage_set_enabled(stage, door, false);
    kiln_stage_step(stage, KILN_STEP_SECONDS);
    screenshot off = render_stage(work, stage);
    assert_light(color_at_point(&off, kiln_v3(4, 0, 0)).x, 0);
    assert_false(kiln_world_cast_segment(kiln_stage_world(stage), &ray, (kiln_filter){0}, &hit));
}

TEST(a_sound_is_heard_from_its_node_until_that_is_switched_off) {
    kiln_stage *stage =
        stage_scene(work, "nodes: [{position: [3, 0, 0], sound: {file: '%s', range: 30}}]",
                    PROJECT_FOLDER "/assets_src/sounds/fire.ogg");
    float samples[4800][2];
    for (int round = 0; round < 2; round++) {
        double sides[2] = {0, 0};
        for (int twice = 0; twice < 2; twice++)
            kiln_mix(studio_mixer(), *samples, COUNT_OF(samples));
        for (size_t i = 0; i < COUNT_OF(samples); i++)
            sides[0] += fabsf(samples[i][0]), sides[1] += fabsf(samples[i][1]);
        assert_true(round == 0 ? sides[1] > 2 * sides[0] && sides[1] > 1 : sides[1] == 0);
        kiln_stage_set_enabled(stage, 0, false);
        kiln_stage_step(stage, KILN_STEP_SECONDS);
    }
}

TEST(properties_merge_over_those_of_prefabs_and_keep_every_form) {
    scratch_text(work, "bolt.effect.yaml", "emitters: [preset: sparks]");
    kiln_stage *stage =
        stage_scene(work, "prefabs:\n  imp: {entity: monster, properties: {health: 10, loot: "
                          "[{weight: 2}], shot: {asset: bolt.effect.yaml}}}\n"
                          "  boss: {prefab: imp, properties: {health: 90, title: 007 über, flies: "
                          "yes, home: [1, 2, 3], skin: '#ff0000'}}\n"
                          "nodes: [{prefab: boss}, {entity: key}, {prefab: imp}]");
    const kiln_asset *cooked_scene = staged_scene();
    const kiln_entity *boss = kiln_next_entity(cooked_scene, "monster", NULL),
                      *imp = kiln_next_entity(cooked_scene, "monster", boss);
    assert_null(kiln_next_entity(cooked_scene, "monster", imp));
    assert_near(kiln_property_number(cooked_scene, boss, "health", 0), 90, 0);
    assert_near(kiln_property_number(cooked_scene, imp, "health", 0), 10, 0);
    assert_near(kiln_property_number(cooked_scene, imp, "flies", -1), -1, 0);
    assert_near(kiln_property_number(cooked_scene, boss, "flies", 0), 1, 0);
    assert_near(kiln_property_number(cooked_scene, boss, "loot.0.weight", 0), 2, 0);
    assert_string_equal(kiln_property_text(cooked_scene, boss, "title", ""), "007 über");
    assert_at(kiln_property_vector(cooked_scene, boss, "home", kiln_v3(0, 0, 0)), 1, 2, 3);
    assert_at(kiln_property_vector(cooked_scene, boss, "skin", kiln_v3(0, 0, 0)), 1, 0, 0);
    assert_int_equal(kiln_stage_asset(stage, kiln_property_link(cooked_scene, boss, "shot"))
                         .asset->emitters.count,
                     1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_follow_paths_spin_and_look_at),
        cmocka_unit_test(a_smooth_path_passes_through_its_points),
        cmocka_unit_test(an_attached_node_follows_its_joint_whichever_clip_plays),
        cmocka_unit_test(a_door_moves_its_collider_blends_between_steps_and_switches_off),
        cmocka_unit_test(a_sound_is_heard_from_its_node_until_that_is_switched_off),
        cmocka_unit_test(properties_merge_over_those_of_prefabs_and_keep_every_form),
    };
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
