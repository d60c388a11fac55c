// kiln-view's command line and main loop. The viewer uses only Kiln's public headers, and leaves
// all cooking to the `kiln` command. Each folder includes only those before it in this list: base,
// sidecar, load, view, ui, app, panels.
#include "app/report.h"
#include "base/files.h"
#include "panels/panels.h"
#include "ui/input.h"

#include <algorithm>
#include <backends/imgui_impl_opengl3.h>
#include <cstring>
#include <getopt.h>
#include <numeric>
#include <utility>

enum { EXIT_WRONG_USAGE = 2, MIN_WIDTH = 960, MIN_HEIGHT = 540 };

static const char USAGE[] = "usage: kiln-view [FILE] [--size WxH] [--report FILE.json]\n";
static const char HELP[] = R"(
Inspect a source, a blob or a pack. A source is cooked with `kiln`, and again whenever it is saved.
Files can also be dropped on the window.

  --size WxH          set the window size (default: 1280x720)
  --report FILE.json  write the visible controls and text to this file, for scripts
  --version           print the version

Examples:
  kiln-view hero.fbx
  kiln-view hero.fbx.kiln --size 1600x900
)";
static const option OPTIONS[] = {{"size", required_argument, nullptr, 's'},
                                 {"report", required_argument, nullptr, 'r'},
                                 {"help", no_argument, nullptr, 'h'},
                                 {"version", no_argument, nullptr, 'v'},
                                 {}};

namespace {

struct command_line {
    kiln_window_options window = {.title = "kiln-view", .no_quit_on_escape = true, .mute = true};
    string file, report;
};

// Owns the Dear ImGui context and its OpenGL back end.
struct imgui_context {
    explicit imgui_context(SDL_Window *window) {
        int points = 1, pixels = 1;
        SDL_GetWindowSize(window, &points, nullptr);
        SDL_GL_GetDrawableSize(window, &pixels, nullptr);
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        ImGui::GetIO().ConfigInputTextCursorBlink = false;
        apply_theme(float(pixels) / float(points));
        if (!ImGui_ImplOpenGL3_Init("#version 330 core"))
            throw viewer_error("Dear ImGui cannot load OpenGL");
    }
    imgui_context(const imgui_context &) = delete;
    ~imgui_context() {
        ImGui_ImplOpenGL3_Shutdown();
        ImGui::DestroyContext();
    }
};

// An event-driven loop that redraws only when input, playback or a finished cook requires it.
struct main_loop {
    // ImGui lays out some widgets from the previous pass, so a change needs several passes.
    static const int LAYOUT_PASSES = 3;

    viewer &app;
    string report_path;
    input_queue input;
    bool needs_redraw = true;

    // Queues an SDL event for ImGui. The first quit request is intercepted (by returning true), so
    // that the viewer can ask about unsaved changes. A second one quits at once.
    bool handle_event(const SDL_Event &event) {
        needs_redraw |= event.type != SDL_POLLSENTINEL;
        input.add(event);
        if (event.type != SDL_QUIT || app.wants_to_quit) return false;
        return app.wants_to_quit = true;
    }

    // Blocks until an SDL event arrives or background work finishes.
    void wait_for_event() {
        while (!app.poll() && !SDL_WaitEventTimeout(nullptr, app.is_busy() ? 15 : 160)) continue;
    }

    void set_title() {
        if (app.loader.path.empty()) return;
        string title =
            path_file_name(app.loader.path) + (app.can_save() ? " *" : "") + " - kiln-view";
        kiln_window_set_title(app.window, title.c_str());
    }

    // Runs UI passes until all queued input is handled, and renders only the last. Returns false to
    // quit.
    bool draw(float seconds) {
        for (int passes_left = std::exchange(needs_redraw, false) ? LAYOUT_PASSES : 1;
             passes_left > 0; passes_left--) {
            if (!input.is_empty()) passes_left = 1 + LAYOUT_PASSES;
            current_ui_record() = {};
            input.feed(kiln_window_sdl(app.window));
            app.update(std::exchange(seconds, 0));
            ImGui_ImplOpenGL3_NewFrame();
            ImGui::NewFrame();
            bool keep_running = draw_window(app);
            ImGui::Render();
            if (!keep_running) return false;
        }
        app.panes[0].bind_window();
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        set_title();
        return true;
    }

    void run() {
        kiln_window_set_hook(
            app.window,
            [](void *loop, const SDL_Event *event) {
                return static_cast<main_loop *>(loop)->handle_event(*event);
            },
            this);
        bool was_playing = false;
        for (kiln_tick tick; kiln_window_tick(app.window, &tick);) {
            if (tick.dropped_file) app.next_file = tick.dropped_file, needs_redraw = true;
            needs_redraw |= app.poll();
            if (!needs_redraw && !report_path.empty())
                replace_file(report_path, format_report(app, input.releases));
            bool is_playing = app.playback.is_playing && !tick.skip_draw;
            if (!needs_redraw && !is_playing && !ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
                wait_for_event();
                needs_redraw = true;
            }
            // The first tick's time may have been spent asleep.
            if (!draw(std::exchange(was_playing, is_playing) && is_playing ? tick.seconds : 0))
                break;
        }
    }

    ~main_loop() { kiln_window_set_hook(app.window, nullptr, nullptr); }
};

} // namespace

// Prints a usage error and returns the exit status for it.
static int usage_error(string message) {
    fprintf(stderr, "kiln-view: error: %s\n%s", kiln_make_printable(message.data()), USAGE);
    return EXIT_WRONG_USAGE;
}

// Returns the Levenshtein distance between two strings.
static size_t edit_distance(const string &a, const string &b) {
    vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), size_t(0));
    for (char character : a) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i < row.size(); i++)
            diagonal = std::exchange(
                row[i], std::min({row[i] + 1, row[i - 1] + 1, diagonal + (character != b[i - 1])}));
    }
    return row.back();
}

// Reports an unknown flag, and suggests one of the viewer's own if the spelling is close.
static int unknown_flag_error(const string &arg) {
    const size_t max_distance = 2;
    string flag = arg.substr(0, arg.find('=')), message = "unknown option " + arg;
    for (const option *known = OPTIONS; known->name; known++)
        if (edit_distance(flag, format("--%s", known->name)) <= max_distance)
            return usage_error(message + format("; the nearest is \"--%s\"", known->name));
    return usage_error(message);
}

// Parses "WxH" into the window options. Returns false if it is malformed or out of range.
static bool parse_size(const char *text, kiln_window_options &window) {
    char *end = nullptr;
    unsigned long width = strtoul(text, &end, 10),
                  height = *end == 'x' ? strtoul(end + 1, &end, 10) : 0;
    window.width = uint32_t(width), window.height = uint32_t(height);
    return !*end && width >= MIN_WIDTH && height >= MIN_HEIGHT && width <= 16384 && height <= 16384;
}

// Returns the status to exit with (after --help or a usage error), or -1 to open the window.
static int parse_command_line(int count, char **args, command_line &options) {
    for (int key; (key = getopt_long(count, args, ":h", OPTIONS, nullptr)) != -1;) {
        switch (key) {
        case 's':
            if (!parse_size(optarg, options.window))
                return usage_error(
                    format("--size takes WxH, from %dx%d up", MIN_WIDTH, MIN_HEIGHT));
            break;
        case 'r': options.report = optarg; break;
        case 'h': printf("%s%s", USAGE, HELP); return EXIT_SUCCESS;
        case 'v': puts("kiln-view " KILN_VERSION); return EXIT_SUCCESS;
        case ':': return usage_error(format("%s needs a value", args[optind - 1]));
        default: return unknown_flag_error(args[optind - 1]);
        }
    }
    if (count - optind > 1) return usage_error("it opens one file at a time");
    if (optind < count) options.file = args[optind];
    return -1;
}

// Returns true if SDL finds no display, in which case it falls back to its offscreen driver.
static bool has_no_display() {
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) return false;
    bool is_offscreen = strcmp(SDL_GetCurrentVideoDriver(), "offscreen") == 0;
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return is_offscreen;
}

// Opens the window and runs the viewer until the user quits.
static void run_viewer(const command_line &options) {
    kiln_error error;
    unique_handle<kiln_window, kiln_window_close> window(kiln_window_open(&options.window, &error));
    // With no display, the library's message suggests --screenshot, which the viewer lacks.
    if (!window) throw viewer_error(has_no_display() ? "there is no display" : error.message);
    SDL_SetWindowMinimumSize(kiln_window_sdl(window.get()), MIN_WIDTH, MIN_HEIGHT);
    SDL_EnableScreenSaver();
    // Artists switch between programs often, so the click that gives focus also counts as a click.
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    imgui_context context(kiln_window_sdl(window.get()));
    viewer app(window.get());
    if (!options.file.empty()) app.loader.open(options.file);
    main_loop{app, options.report}.run();
}

int main(int count, char **args) {
    try {
        command_line options;
        if (int status = parse_command_line(count, args, options); status >= 0) return status;
        run_viewer(options);
        return EXIT_SUCCESS;
    } catch (const std::exception &exception) {
        fprintf(stderr, "kiln-view: error: %s\n",
                kiln_make_printable(string(exception.what()).data()));
        return EXIT_FAILURE;
    }
}
