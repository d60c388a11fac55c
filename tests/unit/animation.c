// Tests playback, events, root motion, blending and attachments.
#include "pipeline/base/open_blob.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/scene/track.h"
#include "tests/support/models.h"

#include <string.h>

// Cooks a model whose clip "walk" follows a quarter circle of radius 2 / pi in one second, with a
// bob. Events a, b and c are at 0, 0.25 and 1 s.
static const kiln_asset *make_walker(job *work, bool with_root_motion) {
    rng source = {1};
    scene model = make_skinned_bar(work, &source, 3, 2);
    scene_clip clip = {.name = "walk", .duration = 1, .frame_rate = 32},
               still = {.name = "still", .frame_rate = 30};
    scene_track *tracks = clip_add_node_tracks(work, &clip, 1);
    for (int frame = 0; frame <= 32; frame++) {
        double angle = PI / 2 * frame / 32;
        vec3 at = {0.3 + 2 / PI * (1 - cos(angle)), 0.1 * sin(4 * angle), 2 / PI * sin(angle)};
        quat turn = quat_multiply(quat_from_axis((vec3){0, 1, 0}, angle),
                                  model.nodes.items[1].rest.rotation);
        node_tracks_push(work, tracks, frame / 32.0, (transform){at, turn, {1, 1, 1}});
    }
    node_tracks_push(work, clip_add_node_tracks(work, &still, 1), 0,
                     (transform){{0, 7, 0}, QUAT_IDENTITY, {1, 1, 1}});
    PUSH(work->memory, model.clips, clip);
    PUSH(work->memory, model.clips, still);
    const char *events[] = {"walk:c@32", "walk:a@0", "walk:b@8", "still:s@0"}, *pattern = "walk";
    edit_clips(
        work, &model,
        &(clip_edits){.events = {events, 4, 4}, .root_motion = {&pattern, with_root_motion, 1}});
    return cook_test_scene(work, &model, NULL);
}

// Plays for `sixteenths` / 16 seconds, in random steps of up to `longest` sixteenths. Returns the
// first letters of the events that fire.
static const char *events_of(job *work, const kiln_asset *asset, kiln_playback playback,
                             int sixteenths, uint32_t longest) {
    LIST(char) fired = {0};
    rng source = {longest};
    while (sixteenths > 0) {
        int taken = (int)random_below(&source, longest + 1);
        taken = taken < sixteenths ? taken : sixteenths;
        kiln_playback_step step = kiln_advance(asset, &playback, (float)taken / 16);
        for (const kiln_event *event; (event = kiln_next_event(asset, &step));)
            PUSH(work->memory, fired, *kiln_string(asset, event->name));
        sixteenths -= taken;
    }
    PUSH(work->memory, fired, '\0');
    return fired.items;
}

TEST(events_fire_once_however_the_steps_fall) {
    const kiln_asset *asset = make_walker(work, false);
    for (uint32_t longest = 1; longest < 60; longest += 3) {
        assert_string_equal(events_of(work, asset, kiln_play(asset, 0, KILN_LOOP, 1), 40, longest),
                            "abcabcab");
        assert_string_equal(events_of(work, asset, kiln_play(asset, 0, KILN_LOOP, -1), 40, longest),
                            "cbacbac");
        assert_string_equal(events_of(work, asset, kiln_play(asset, 0, KILN_ONCE, 2), 40, longest),
                            "abc");
        assert_string_equal(events_of(work, asset, kiln_play(asset, 0, KILN_ONCE, -1), 40, longest),
                            "cba");
        assert_string_equal(
            events_of(work, asset, kiln_play(asset, 0, KILN_PING_PONG, 1), 56, longest), "abcbabc");
        assert_string_equal(
            events_of(work, asset, kiln_play(asset, 0, KILN_PING_PONG, -1), 40, longest), "cbabc");
        assert_string_equal(events_of(work, asset, kiln_play(asset, 1, KILN_LOOP, 1), 40, longest),
                            "s");
    }
}

TEST(time_loops_stops_and_bounces) {
    const kiln_asset *asset = make_walker(work, false);
    const struct {
        kiln_repeat repeat;
        float speed, time;
        bool finished;
    } cases[] = {{KILN_LOOP, 1, 0.25f, false},     {KILN_LOOP, -1, 0.75f, false},
                 {KILN_ONCE, 1, 1, true},          {KILN_ONCE, -1, 0, true},
                 {KILN_ONCE, 0.2f, 0.25f, false},  {KILN_PING_PONG, 1, 0.75f, false},
                 {KILN_PING_PONG, 2, 0.5f, false}, {KILN_LOOP, NAN, 0, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        kiln_playback playback = kiln_play(asset, 0, cases[i].repeat, cases[i].speed);
        assert_int_equal(kiln_advance(asset, &playback, 1.25f).finished, cases[i].finished);
        assert_near(kiln_playback_time(asset, &playback), cases[i].time, 1e-6);
    }
    kiln_pose pose = make_pose(work, asset);
    kiln_playback one_frame = kiln_play(asset, 1, KILN_LOOP, 1);
    kiln_advance(asset, &one_frame, 3);
    kiln_pose_sample(asset, 1, kiln_playback_time(asset, &one_frame), &pose);
    assert_near(pose.local[1].translation.y, 7, 1e-4);
}

static void apply_root_motion(kiln_transform *placement, kiln_playback_step step) {
    placement->translation =
        kiln_add(placement->translation, kiln_quat_rotate(placement->rotation, step.displacement));
    placement->rotation = kiln_quat_normalize(
        kiln_quat_multiply(placement->rotation, kiln_quat_from_axis(kiln_v3(0, 1, 0), step.turn)));
}

TEST(ten_loops_in_uneven_steps_are_ten_times_one) {
    const kiln_asset *asset = make_walker(work, true);
    for (int way = -1; way <= 1; way += 2) {
        kiln_playback once = kiln_play(asset, 0, KILN_LOOP, (float)way), uneven = once;
        kiln_playback_step loop = kiln_advance(asset, &once, 1);
        assert_near(loop.turn, way * PI / 2, 1e-3);
        kiln_transform wanted = kiln_transform_identity(), got = wanted;
        for (int i = 0; i < 10; i++) apply_root_motion(&wanted, loop);
        rng source = {7};
        double turned = 0;
        for (double left = 10; left > 1e-7;) {
            float seconds =
                (float)fmin(left, random_between(&source, 0, random_below(&source, 9) ? 0.1 : 2.5));
            kiln_playback_step step = kiln_advance(asset, &uneven, seconds);
            apply_root_motion(&got, step);
            turned += step.turn;
            left -= seconds;
        }
        assert_near(turned, 10.0 * loop.turn, 1e-4);
        assert_near(kiln_distance(got.translation, wanted.translation), 0, 1e-4);
        assert_true(kiln_length(got.translation) > 1);
    }
}

TEST(root_motion_and_what_is_left_make_the_original) {
    const kiln_asset *whole = make_walker(work, false), *split = make_walker(work, true);
    kiln_pose original = make_pose(work, whole), rest = make_pose(work, split);
    kiln_playback playback = kiln_play(split, 0, KILN_ONCE, 1);
    kiln_transform placement = kiln_transform_identity();
    for (int i = 1; i <= 13; i++) {
        apply_root_motion(&placement, kiln_advance(split, &playback, 1.0f / 13));
        kiln_pose_sample(whole, 0, (float)i / 13, &original);
        kiln_pose_sample(split, 0, (float)i / 13, &rest);
        kiln_pose_resolve(whole, &original);
        kiln_pose_resolve(split, &rest);
        assert_near(hypot(rest.local[1].translation.x - 0.3, rest.local[1].translation.z), 0, 2e-3);
        kiln_attachment tip;
        assert_true(kiln_attach(
            split, "joint2", &(kiln_transform){{0, 0.5f, 0}, {0, 0, 0, 1}, {1, 1, 1}}, &tip, NULL));
        kiln_affine world = kiln_affine_from(placement),
                    got = kiln_attachment_matrix(&tip, &rest, &world);
        assert_near(kiln_distance(kiln_affine_column(&got, 3),
                                  kiln_affine_point(&original.model[3], kiln_v3(0, 0.5f, 0))),
                    0, 4e-3);
    }
}

TEST(an_unknown_name_lists_the_nearest) {
    const kiln_asset *asset = make_walker(work, false);
    kiln_error error;
    kiln_attachment attachment;
    assert_int_equal(kiln_find_clip(asset, "wlak", &error), KILN_NONE);
    assert_string_equal(error.message,
                        "no clip is named \"wlak\"; the nearest are \"walk\" and \"still\"");
    assert_false(kiln_attach(asset, "Joint_2", NULL, &attachment, &error));
    assert_non_null(strstr(error.message, "the nearest are \"joint2\""));
}

// ---- Mixing, against the same sums in double precision

enum { CLIPS = 5, NODES = 9 };

typedef struct exact_pose {
    transform local[NODES];
    double morph;
} exact_pose;

static exact_pose widen_pose(const kiln_pose *pose) {
    exact_pose result = {.morph = pose->morphs[0]};
    for (int i = 0; i < NODES; i++) {
        kiln_quat q = pose->local[i].rotation;
        result.local[i] = (transform){
            widen(pose->local[i].translation), {q.x, q.y, q.z, q.w}, widen(pose->local[i].scale)};
    }
    return result;
}

static exact_pose sample_exact_pose(job *work, const kiln_asset *asset, uint32_t clip, float time) {
    kiln_pose pose = make_pose(work, asset);
    kiln_pose_sample(asset, clip, time, &pose);
    return widen_pose(&pose);
}

static void add_weighted(transform *sum, transform part, double weight) {
    quat p = sum->rotation, q = part.rotation;
    double w = quat_dot(p, q) < 0 ? -weight : weight;
    *sum = (transform){vec3_add_scaled(sum->translation, part.translation, weight),
                       {p.x + w * q.x, p.y + w * q.y, p.z + w * q.z, p.w + w * q.w},
                       vec3_add_scaled(sum->scale, part.scale, weight)};
}

static void assert_pose(const kiln_pose *pose, const exact_pose *wanted) {
    exact_pose got = widen_pose(pose);
    assert_near(got.morph, wanted->morph, 1e-5);
    for (int i = 0; i < NODES; i++) {
        assert_near(vec3_distance(got.local[i].translation, wanted->local[i].translation), 0, 1e-5);
        assert_near(vec3_distance(got.local[i].scale, wanted->local[i].scale), 0, 1e-5);
        assert_near(quat_angle(got.local[i].rotation, quat_normalize(wanted->local[i].rotation)), 0,
                    1e-5);
        assert_near(quat_dot(got.local[i].rotation, got.local[i].rotation), 1, 1e-5);
    }
}

// Cooks a model with five random clips, of which the odd-numbered ones are additive.
static const kiln_asset *make_dancer(job *work, rng *source) {
    static const char *const names[CLIPS] = {"a", "b", "c", "d", "e"};
    scene model = make_skinned_bar(work, source, NODES - 1, 2);
    for (int i = 0; i < CLIPS; i++)
        add_random_clip(work, source, &model, names[i])->flags = i % 2 ? KILN_CLIP_ADDITIVE : 0;
    return cook_test_scene(work, &model, NULL);
}

TEST(mixing_matches_a_plain_reference) {
    rng source = {3};
    const kiln_asset *asset = make_dancer(work, &source);
    kiln_pose pose = make_pose(work, asset), scratch = make_pose(work, asset);
    for (int round = 0; round < 200; round++) {
        kiln_clip_weight clips[8];
        size_t count = 1 + random_below(&source, 8);
        double total = 0;
        for (size_t i = 0; i < count; i++) {
            clips[i].clip = random_below(&source, CLIPS);
            clips[i].time = (float)random_between(&source, 0, 1);
            total += clips[i].weight = (float)random_between(&source, 0.01, 3);
        }
        exact_pose wanted = {0};
        for (size_t i = 0; i < count; i++) {
            exact_pose part = sample_exact_pose(work, asset, clips[i].clip, clips[i].time);
            for (int n = 0; n < NODES; n++)
                add_weighted(&wanted.local[n], part.local[n], clips[i].weight / total);
            wanted.morph += part.morph * clips[i].weight / total;
        }
        kiln_pose_mix(asset, clips, count, &pose, &scratch);
        assert_pose(&pose, &wanted);
    }
    exact_pose rest = sample_exact_pose(work, asset, KILN_NONE, 0);
    kiln_pose_mix(asset, (kiln_clip_weight[]){{0, 0.2f, 0}, {1, 0.2f, NAN}, {2, 0.2f, -1}}, 3,
                  &pose, &scratch);
    assert_pose(&pose, &rest);
}

static double expected_mask_weight(const kiln_asset *asset, uint32_t node, uint32_t joint,
                                   uint32_t fade) {
    for (uint32_t depth = 1; node != KILN_NONE; node = asset->nodes.items[node].parent, depth++)
        if (node == joint) return fmin(depth / (fade + 1.0), 1);
    return 0;
}

TEST(body_parts_and_additive_clips_match_a_plain_reference) {
    rng source = {4};
    const kiln_asset *asset = make_dancer(work, &source);
    kiln_pose pose = make_pose(work, asset), other = make_pose(work, asset);
    float mask[NODES + 1];
    for (uint32_t round = 0; round < 200; round++) {
        uint32_t joint = random_below(&source, NODES), fade = random_below(&source, 3),
                 clip = round % CLIPS;
        float weight = (float)random_between(&source, 0, 1),
              time = (float)random_between(&source, 0, 1);
        kiln_mask_body_part(asset, joint, fade, mask);
        assert_near(mask[NODES], 0, 0);
        mask[NODES] = 0.5f;
        exact_pose base = sample_exact_pose(work, asset, 0, 0.4f),
                   top = sample_exact_pose(work, asset, clip, time), blended = {0}, added = base;
        exact_pose zero = sample_exact_pose(work, asset, clip % 2 ? clip : KILN_NONE, 0);
        blended.morph = base.morph + (top.morph - base.morph) * weight / 2;
        added.morph += (top.morph - zero.morph) * weight / 2;
        for (uint32_t n = 0; n < NODES; n++) {
            double w = weight * expected_mask_weight(asset, n, joint, fade);
            add_weighted(&blended.local[n], base.local[n], 1 - w);
            add_weighted(&blended.local[n], top.local[n], w);
            transform *sum = &added.local[n], now = top.local[n], then = zero.local[n];
            vec3 ratio = {now.scale.x / then.scale.x, now.scale.y / then.scale.y,
                          now.scale.z / then.scale.z};
            sum->translation = vec3_add_scaled(sum->translation,
                                               vec3_subtract(now.translation, then.translation), w);
            sum->rotation = quat_multiply(
                sum->rotation,
                quat_slerp(QUAT_IDENTITY, quat_multiply(quat_inverse(then.rotation), now.rotation),
                           w));
            sum->scale = vec3_multiply(sum->scale, vec3_lerp((vec3){1, 1, 1}, ratio, w));
        }
        kiln_pose_sample(asset, 0, 0.4f, &pose);
        kiln_pose_sample(asset, clip, time, &other);
        kiln_pose_blend(asset, &pose, &other, weight, mask);
        assert_pose(&pose, &blended);
        kiln_pose_sample(asset, 0, 0.4f, &pose);
        kiln_pose_add(asset, &pose, (kiln_clip_weight){clip, time, weight}, mask);
        assert_pose(&pose, &added);
    }
}

TEST(an_interrupted_crossfade_does_not_pop) {
    const kiln_asset *asset = make_walker(work, true);
    kiln_pose pose = make_pose(work, asset), scratch = make_pose(work, asset);
    kiln_crossfader fader = {0};
    kiln_crossfade_to(&fader, kiln_play(asset, 1, KILN_LOOP, 1), 1);
    kiln_crossfade_to(&fader, kiln_play(asset, KILN_NONE, KILN_LOOP, 1), 1);
    // From a height of 7 towards 0, then back, and then down again.
    const float heights[] = {5.25f, 3.5f, 4.375f, 5.25f, 3.9375f, 2.625f, 1.3125f, 0, 0};
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        if (i == 2 || i == 4)
            kiln_crossfade_to(&fader, kiln_play(asset, i == 2 ? 1 : KILN_NONE, KILN_LOOP, 1), 1);
        kiln_crossfader_advance(asset, &fader, 0.25f);
        kiln_crossfader_sample(asset, &fader, &pose, &scratch);
        assert_near(pose.local[1].translation.y, heights[i], 1e-3);
    }
    assert_int_equal(fader.count, 1);
    // A walk that fades in over its whole length gives half its turn.
    kiln_crossfade_to(&fader, kiln_play(asset, 0, KILN_LOOP, 1), 1);
    float turned = 0;
    for (int i = 0; i < 8; i++) turned += kiln_crossfader_advance(asset, &fader, 0.125f).turn;
    assert_near(turned, PI / 4, 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_fire_once_however_the_steps_fall),
        cmocka_unit_test(time_loops_stops_and_bounces),
        cmocka_unit_test(ten_loops_in_uneven_steps_are_ten_times_one),
        cmocka_unit_test(root_motion_and_what_is_left_make_the_original),
        cmocka_unit_test(an_unknown_name_lists_the_nearest),
        cmocka_unit_test(mixing_matches_a_plain_reference),
        cmocka_unit_test(body_parts_and_additive_clips_match_a_plain_reference),
        cmocka_unit_test(an_interrupted_crossfade_does_not_pop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
