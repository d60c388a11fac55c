// Models for tests: made from triangles, and cooked as `kiln cook` would.
#ifndef TESTS_MODELS_H
#define TESTS_MODELS_H

#include "pipeline/cook/cook.h"
#include "pipeline/kinds/model/model.h"
#include "tests/support/test.h"

#include <kiln/kiln.h>

// Three corners for each triangle.
typedef LIST(kiln_vec3) soup;

void soup_triangle(job *work, soup *s, kiln_vec3 a, kiln_vec3 b, kiln_vec3 c);
void soup_quad(job *work, soup *s, kiln_vec3 a, kiln_vec3 b, kiln_vec3 c, kiln_vec3 d);
void soup_box(job *work, soup *s, kiln_vec3 low, kiln_vec3 high);

// A closed ball of 12 n² triangles about the origin, whose radius swells and dips by `bumps`.
void soup_ball(job *work, soup *s, int n, float radius, float bumps);

// One mesh on one node.
scene scene_of_soup(job *work, soup s);

// `options` may be NULL, for the defaults.
const kiln_asset *cook_test_scene(job *work, scene *model, const model_options *options);
const kiln_asset *cook_soup(job *work, soup s, const model_options *options);

// Cooks a source of any kind. `options` is as in "no-lods size=16", or NULL.
const kiln_asset *cook_file(job *work, const char *path, const char *options);

// A bar along +Y with `joints` joints, each vertex on up to `influences` of them, and one morph.
scene make_skinned_bar(job *work, rng *source, uint32_t joints, uint32_t influences);

// Adds a clip that moves, turns and scales joints and weighs the morph, with keys at random times.
scene_clip *add_random_clip(job *work, rng *source, scene *model, const char *name);

// The model's points at a time, from the scene alone, in double precision.
vec3 *reference_points(arena *memory, const scene *model, const scene_clip *clip, double time);

kiln_vec3 random_point(rng *source, kiln_bounds within);
kiln_vec3 random_direction(rng *source);
kiln_quat random_rotation(rng *source);

#endif
