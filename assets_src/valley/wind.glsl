// Cloth and leaves in the wind. The parameters are how far they sway, how fast, how much the sway
// grows with height, and how much with the texture's v.
#ifdef VERTEX
void change_vertex(inout vertex v) {
    vec4 wind = material.parameters;
    vec3 place = v.world * vec4(v.position, 1.0);
    float freedom = wind.z * max(v.position.y, 0.0) + wind.w * v.uv.y;
    float phase = wind.y * view.seconds - 0.6 * place.x + 0.4 * place.z - 4.0 * wind.w * v.uv.y;
    float gust = sin(phase) + 0.4 * sin(2.3 * phase + 3.0 * v.position.x);
    v.position += wind.x * freedom * vec3(0.3 * gust, 0.0, gust + wind.w);
    v.normal.y -= 0.4 * wind.w * cos(phase);
}
#endif
