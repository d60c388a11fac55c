// The command line, and the main loop.
#include "base/files.h"
#include "panels/panels.h"
#include "ui/input.h"
#include "ui/report.h"

#include <kiln/flags.h>

#include <algorithm>
#include <backends/imgui_impl_opengl3.h>
#include <cstring>
#include <getopt.h>
#include <utility>

enum { EXIT_WRONG_USAGE = 2, LEAST_WIDTH = 960, LEAST_HEIGHT = 540 };

static const char USAGE[] = "usage: kiln-view [FILE] [--size WxH] [--report FILE.json]\n";
static const char HELP[] = R"(
Inspect a source, a blob or a pack. A source is cooked with `kiln`, and again whenever it is saved.
Files can also be dropped on the window.

  --size WxH          of the window (1280x720)
  --report FILE.json  keep a list of the window's controls and texts there, for scripts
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

// ImGui's context and its GL back end.
struct interface_context {
    explicit interface_context(SDL_Window *window) {
        int points = 1, pixels = 1;
        SDL_GetWindowSize(window, &points, nullptr);
        SDL_GL_GetDrawableSize(window, &pixels, nullptr);
        ImGui::CreateContext();
        ImGui::GetIO().IniFilename = nullptr;
        ImGui::GetIO().ConfigInputTextCursorBlink = false;
        apply_theme(float(pixels) / float(points));
        if (!ImGui_ImplOpenGL3_Init("#version 330 core"))
            throw failure("Dear ImGui cannot load OpenGL");
    }
    interface_context(const interface_context &) = delete;
    ~interface_context() {
        ImGui_ImplOpenGL3_Shutdown();
        ImGui::DestroyContext();
    }
};

struct main_loop {
    // ImGui lays some things out from the pass before, so a change takes a few to settle.
    static const int PASSES_TO_SETTLE = 3;

    viewer &app;
    string report_path;
    input_queue input;
    bool has_news = true;

    // Asked a second time to quit, it does so with no further question.
    bool take_event(const SDL_Event &event) {
        has_news |= event.type != SDL_POLLSENTINEL;
        input.add(event);
        if (event.type != SDL_QUIT || app.wants_to_quit) return false;
        return app.wants_to_quit = true;
    }

    void sleep_until_something_changes() {
        while (!app.poll() && !SDL_WaitEventTimeout(nullptr, app.is_busy() ? 15 : 160)) continue;
    }

    void set_title() {
        if (app.files.path.empty()) return;
        string title = file_name_of(app.files.path) + (app.can_save() ? " *" : "") + " - kiln-view";
        kiln_window_set_title(app.window, title.c_str());
    }

    // Takes all the input that is waiting, and paints only the end of it. False to quit.
    bool draw(float seconds) {
        for (int owed = std::exchange(has_news, false) ? PASSES_TO_SETTLE : 1; owed > 0; owed--) {
            if (!input.is_empty()) owed = 1 + PASSES_TO_SETTLE;
            frame_transcript() = {};
            input.feed(kiln_window_sdl(app.window));
            app.update(std::exchange(seconds, 0));
            ImGui_ImplOpenGL3_NewFrame();
            ImGui::NewFrame();
            bool goes_on = draw_window(app);
            ImGui::Render();
            if (!goes_on) return false;
        }
        app.panes[0].return_to_window();
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        set_title();
        return true;
    }

    void run() {
        kiln_window_set_hook(
            app.window,
            [](void *loop, const SDL_Event *event) {
                return static_cast<main_loop *>(loop)->take_event(*event);
            },
            this);
        bool was_playing = false;
        for (kiln_tick tick; kiln_window_tick(app.window, &tick);) {
            if (tick.dropped_file) app.next_file = tick.dropped_file, has_news = true;
            has_news |= app.poll();
            if (!has_news && !report_path.empty())
                replace_file(report_path, write_report(app, input.releases));
            bool is_playing = app.playback.is_playing && !tick.skip_draw;
            if (!has_news && !is_playing && !ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
                sleep_until_something_changes();
                has_news = true;
            }
            // The first tick's time may have been spent asleep.
            if (!draw(std::exchange(was_playing, is_playing) && is_playing ? tick.seconds : 0))
                break;
        }
    }

    ~main_loop() { kiln_window_set_hook(app.window, nullptr, nullptr); }
};

} // namespace

static int wrong_usage(string message) {
    fprintf(stderr, "kiln-view: error: %s\n%s", kiln_make_printable(message.data()), USAGE);
    return EXIT_WRONG_USAGE;
}

// The nearest flag may be one of those that games share and kiln-view lacks.
static int refuse_flag(const char *word) {
    kiln_error error;
    kiln_unknown_flag_error(word, HELP, &error);
    bool is_ours = std::ranges::any_of(OPTIONS, [&](const option &known) {
        return known.name && strstr(error.message, format("\"--%s\"", known.name).c_str());
    });
    return wrong_usage(is_ours ? error.message : format("unknown option %s", word));
}

static bool read_size(const char *text, kiln_window_options &window) {
    char *end = nullptr;
    unsigned long width = strtoul(text, &end, 10),
                  height = *end == 'x' ? strtoul(end + 1, &end, 10) : 0;
    window.width = uint32_t(width), window.height = uint32_t(height);
    return !*end && width >= LEAST_WIDTH && height >= LEAST_HEIGHT && width <= 16384 &&
           height <= 16384;
}

// Returns an exit status, or -1 to go on.
static int read_command_line(int count, char **words, command_line &given) {
    for (int letter; (letter = getopt_long(count, words, ":h", OPTIONS, nullptr)) != -1;) {
        switch (letter) {
        case 's':
            if (!read_size(optarg, given.window))
                return wrong_usage(
                    format("--size takes WxH, from %dx%d up", LEAST_WIDTH, LEAST_HEIGHT));
            break;
        case 'r': given.report = optarg; break;
        case 'h': printf("%s%s", USAGE, HELP); return EXIT_SUCCESS;
        case 'v': puts("kiln-view " KILN_VERSION); return EXIT_SUCCESS;
        case ':': return wrong_usage(format("%s needs a value", words[optind - 1]));
        default: return refuse_flag(words[optind - 1]);
        }
    }
    if (count - optind > 1) return wrong_usage("it opens one file at a time");
    if (optind < count) given.file = words[optind];
    return -1;
}

static void view(const command_line &given) {
    kiln_error error;
    owner<kiln_window, kiln_window_close> window(kiln_window_open(&given.window, &error));
    // The rest of the message is advice about flags that only the player has.
    if (!window) throw failure(string(error.message).substr(0, string(error.message).find("; --")));
    SDL_SetWindowMinimumSize(kiln_window_sdl(window.get()), LEAST_WIDTH, LEAST_HEIGHT);
    SDL_EnableScreenSaver();
    // The artist comes back from another program all the time, and that click should count.
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    interface_context context(kiln_window_sdl(window.get()));
    viewer app(window.get());
    if (!given.file.empty()) app.files.open(given.file);
    main_loop{app, given.report}.run();
}

int main(int count, char **words) {
    try {
        command_line given;
        if (int status = read_command_line(count, words, given); status >= 0) return status;
        view(given);
        return EXIT_SUCCESS;
    } catch (const std::exception &problem) {
        fprintf(stderr, "kiln-view: error: %s\n",
                kiln_make_printable(string(problem.what()).data()));
        return EXIT_FAILURE;
    }
}
