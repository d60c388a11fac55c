// Feeds SDL events to Dear ImGui through a queue, so that no click is lost when frames are slow.
#include "ui/input.h"

#include <imgui.h>
#include <string>

// Maps a key to an index in ImGui's key array. It uses keycodes, so that shortcuts follow the
// keyboard layout. Keys that type no character come after ASCII.
static int imgui_key_index(SDL_Keycode key) {
    const int ascii = 128;
    int index = key & SDLK_SCANCODE_MASK ? ascii + (key & ~SDLK_SCANCODE_MASK)
                : key < ascii            ? key
                                         : 0;
    return index < IM_ARRAYSIZE(ImGuiIO::KeysDown) ? index : 0;
}

bool was_pressed(SDL_Keycode key) { return ImGui::IsKeyPressed(imgui_key_index(key), false); }

static const char *read_clipboard(void *) {
    static std::string text;
    char *input = SDL_GetClipboardText();
    text = input ? input : "";
    SDL_free(input);
    return text.c_str();
}

input_queue::input_queue() {
    static const std::pair<ImGuiKey, SDL_Keycode> keys[] = {{ImGuiKey_Tab, SDLK_TAB},
                                                            {ImGuiKey_LeftArrow, SDLK_LEFT},
                                                            {ImGuiKey_RightArrow, SDLK_RIGHT},
                                                            {ImGuiKey_UpArrow, SDLK_UP},
                                                            {ImGuiKey_DownArrow, SDLK_DOWN},
                                                            {ImGuiKey_Home, SDLK_HOME},
                                                            {ImGuiKey_End, SDLK_END},
                                                            {ImGuiKey_Delete, SDLK_DELETE},
                                                            {ImGuiKey_Backspace, SDLK_BACKSPACE},
                                                            {ImGuiKey_Space, SDLK_SPACE},
                                                            {ImGuiKey_Enter, SDLK_RETURN},
                                                            {ImGuiKey_Escape, SDLK_ESCAPE},
                                                            {ImGuiKey_KeyPadEnter, SDLK_KP_ENTER},
                                                            {ImGuiKey_A, SDLK_a},
                                                            {ImGuiKey_C, SDLK_c},
                                                            {ImGuiKey_V, SDLK_v},
                                                            {ImGuiKey_X, SDLK_x},
                                                            {ImGuiKey_Y, SDLK_y},
                                                            {ImGuiKey_Z, SDLK_z}};
    ImGuiIO &io = ImGui::GetIO();
    for (auto [name, key] : keys) io.KeyMap[name] = imgui_key_index(key);
    io.GetClipboardTextFn = read_clipboard;
    io.SetClipboardTextFn = [](void *, const char *text) { SDL_SetClipboardText(text); };
}

void input_queue::add(const SDL_Event &event) {
    bool is_key = event.type == SDL_KEYDOWN || event.type == SDL_KEYUP;
    bool is_mouse = event.type >= SDL_MOUSEMOTION && event.type <= SDL_MOUSEWHEEL;
    if (is_key ? !event.key.repeat : is_mouse || event.type == SDL_TEXTINPUT)
        events.push_back(event);
}

static void feed_event(ImGuiIO &io, const SDL_Event &event) {
    switch (event.type) {
    case SDL_MOUSEMOTION: io.MousePos = {float(event.motion.x), float(event.motion.y)}; break;
    case SDL_MOUSEWHEEL: io.MouseWheel += event.wheel.preciseY; break;
    case SDL_TEXTINPUT: io.AddInputCharactersUTF8(event.text.text); break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: {
        const int buttons[] = {ImGuiMouseButton_Left, ImGuiMouseButton_Middle,
                               ImGuiMouseButton_Right};
        io.MousePos = {float(event.button.x), float(event.button.y)};
        if (event.button.button >= SDL_BUTTON_LEFT && event.button.button <= SDL_BUTTON_RIGHT)
            io.MouseDown[buttons[event.button.button - 1]] = event.button.state == SDL_PRESSED;
        break;
    }
    default:
        io.KeysDown[imgui_key_index(event.key.keysym.sym)] = event.key.state == SDL_PRESSED;
        io.KeyCtrl = event.key.keysym.mod & KMOD_CTRL;
        io.KeyShift = event.key.keysym.mod & KMOD_SHIFT;
        io.KeyAlt = event.key.keysym.mod & KMOD_ALT;
    }
}

void input_queue::feed(SDL_Window *window) {
    ImGuiIO &io = ImGui::GetIO();
    int width = 0, height = 0, pixels = 0;
    SDL_GetWindowSize(window, &width, &height);
    SDL_GL_GetDrawableSize(window, &pixels, nullptr);
    float dpi_scale = width > 0 && pixels > 0 ? float(pixels) / float(width) : 1;
    io.DisplaySize = {float(width), float(height)};
    io.DisplayFramebufferScale = {dpi_scale, dpi_scale};
    uint64_t now = SDL_GetPerformanceCounter();
    io.DeltaTime = float(now - clock + 1) / float(SDL_GetPerformanceFrequency());
    clock = now;

    // Each press or release gets a UI pass of its own, so that ImGui cannot miss it.
    for (bool is_first = true; !events.empty(); is_first = false) {
        uint32_t type = events.front().type;
        bool is_release = type == SDL_KEYUP || type == SDL_MOUSEBUTTONUP;
        bool is_alone = is_release || type == SDL_KEYDOWN || type == SDL_MOUSEBUTTONDOWN;
        if (is_alone && !is_first) break;
        feed_event(io, events.front());
        events.pop_front();
        releases += is_release;
        if (is_alone) break;
    }
}
