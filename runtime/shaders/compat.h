// The names that Kiln's shaders had in release 0.1.
#ifndef KILN_SHADER_COMPAT_H
#define KILN_SHADER_COMPAT_H

// GLSL that defines, and undefines, a macro for each renamed identifier.
extern const char kiln_define_old_shader_names[], kiln_undefine_old_shader_names[];

// Returns the name that one of today's shader files had in 0.1, or NULL if it has not been renamed.
const char *kiln_get_old_shader_file_name(const char *name);

#endif
