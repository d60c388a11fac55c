// Stretches a kiln_shadow into its volume. A vertex looks up its face, and the face's posed corners.
// All three vertices of a face do the same sums, so they always agree on which way it points.
#include "uniforms.glsl"

#ifdef VERTEX
uniform usamplerBuffer buffer_a; // the words of the vertices
uniform usamplerBuffer buffer_b; // the faces

vec3 position_of(uint vertex) {
    int word = object.positions.x + object.positions.y * int(vertex);
    uvec2 words = uvec2(texelFetch(buffer_a, word).x, texelFetch(buffer_a, word + 1).x);
    vec3 stored = object.positions.z != 0
                      ? vec3(words.x & 0xFFFFu, words.x >> 16, words.y & 0xFFFFu)
                      : uintBitsToFloat(uvec3(words, texelFetch(buffer_a, word + 2).x));
    return object.world * vec4(decode_position(stored), 1.0);
}

void main() {
    uvec4 face = texelFetch(buffer_b, object.positions.w + gl_VertexID / 3);
    mat3 corners = mat3(position_of(face.x), position_of(face.y), position_of(face.z));
    vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]) * object.extra.y;
    vec3 light = frame.sun_direction.xyz;
    // The faces that are turned away stay, and the lit ones go to infinity. The shadow is the same as
    // the other way round, but a smooth surface's own facets do not show along its terminator.
    vec4 position = dot(normal, light) < 0.0
                        ? vec4(light, 0.0)
                        : vec4(corners[gl_VertexID % 3] + light * object.extra.x, 1.0);
    gl_Position = frame.view_projection * position;
}
#endif

#ifdef FRAGMENT
void main() {}
#endif
