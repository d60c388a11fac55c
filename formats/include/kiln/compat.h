// The names that earlier releases used. They keep working, as aliases of today's names. Every
// public header includes this one; define KILN_NO_COMPAT to leave the old names out.
#ifndef KILN_COMPAT_H
#define KILN_COMPAT_H

// KILN_RENAMED(type, name, old_name) declares a field that also answers to an earlier name.
#ifdef KILN_NO_COMPAT
#define KILN_RENAMED(type, name, old_name) type name
#else
// Standard C++ does not let an anonymous union declare a type, as KILN_VIEW does.
#ifdef __GNUC__
#define KILN_ANONYMOUS_UNION __extension__ union
#else
#define KILN_ANONYMOUS_UNION union
#endif
#define KILN_RENAMED(type, name, old_name)                                                         \
    KILN_ANONYMOUS_UNION {                                                                         \
        type name;                                                                                 \
        type old_name;                                                                             \
    }

// Release 0.1
#define kiln_lamp kiln_light_desc
#define kiln_draw_lamp kiln_draw_light
#define kiln_drawing kiln_draw_desc
#define kiln_effect_drawing kiln_effect_desc
#define kiln_frame_counts kiln_frame_stats
#define kiln_last_counts kiln_last_frame_stats
#define kiln_device kiln_device_caps
#define kiln_renderer_device kiln_renderer_caps
#define kiln_make_canvas kiln_create_render_target
#define kiln_matrices_of kiln_get_view_matrices
#define kiln_inspection kiln_debug_view
#define kiln_paint kiln_debug_mode
#define KILN_PAINT_MATERIAL KILN_DEBUG_MATERIAL
#define KILN_PAINT_CLAY KILN_DEBUG_CLAY
#define KILN_PAINT_NORMALS KILN_DEBUG_NORMALS
#define KILN_PAINT_CHECKER KILN_DEBUG_CHECKER
#define KILN_PAINT_MIRRORED KILN_DEBUG_MIRRORED
#define KILN_PAINT_WEIGHTS KILN_DEBUG_WEIGHTS
#define kiln_picture kiln_texture_preview
#define kiln_draw_picture kiln_draw_texture_preview
#define kiln_stage_place kiln_stage_world_transform
#define kiln_stage_move kiln_stage_set_transform
#define kiln_stage_switch kiln_stage_set_enabled
#define kiln_stage_hide kiln_stage_set_hidden
#define kiln_stage_fader kiln_stage_crossfader
#define kiln_loaded kiln_loaded_asset
#define kiln_route kiln_scene_path
#define kiln_find_route kiln_find_path
#define kiln_look kiln_render_settings
#define kiln_tone kiln_tone_mapping
#define kiln_override kiln_material_override
#define kiln_shadow kiln_shadow_mesh
#define kiln_shape kiln_morph_target
#define kiln_shape_weight kiln_morph_target_weight
#define KILN_SHAPE_FIRST KILN_MORPH_TARGET_FIRST
#define KILN_SHAPE_LAST KILN_MORPH_TARGET_LAST
#define KILN_SHAPE_BEFORE_LAST KILN_MORPH_TARGET_BEFORE_LAST
#define kiln_fader kiln_crossfader
#define KILN_FADER_CLIPS KILN_CROSSFADER_CLIPS
#define kiln_fade_to kiln_crossfade_to
#define kiln_fader_advance kiln_crossfader_advance
#define kiln_fader_sample kiln_crossfader_sample
#define kiln_step kiln_playback_step
#define kiln_step_size kiln_adpcm_step_size
#define kiln_quat_facing kiln_quat_look_rotation
#define kiln_place kiln_collider_make
#define kiln_cast_at_joints kiln_cast_hit_capsules
#define kiln_take_flags kiln_parse_flags
#define kiln_refuse_flag kiln_unknown_flag_error
#define KILN_MOST_ACTIONS KILN_MAX_ACTIONS
#define KILN_MOST_BINDINGS KILN_MAX_BINDINGS
#define KILN_MOST_SETTINGS KILN_MAX_SETTINGS
#define KILN_MOST_PRESSES KILN_MAX_PRESSES
#define kiln_binding_of kiln_get_binding
#define kiln_menu_gave kiln_menu_event_is_command
#define kiln_menu_fill kiln_menu_set_variable
#define kiln_mixer_forget kiln_mixer_stop_sound
#define KILN_GROUP_OWN KILN_GROUP_USER
#define kiln_rigid kiln_rigid_body
#define kiln_rigid_state kiln_rigid_body_state
#define kiln_rigid_options kiln_rigid_body_options
#define kiln_mobility kiln_motion_type
#define kiln_solid kiln_collision_shape
#define KILN_SOLID_BOX KILN_COLLISION_BOX
#define KILN_SOLID_SPHERE KILN_COLLISION_SPHERE
#define KILN_SOLID_CAPSULE KILN_COLLISION_CAPSULE
#define KILN_SOLID_HULLS KILN_COLLISION_HULLS
#define KILN_SOLID_MESH KILN_COLLISION_MESH
#endif

#endif
