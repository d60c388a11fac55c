// Feeds SDL events to Dear ImGui through a queue. ImGui's own SDL back end samples the keyboard and
// mouse once a frame, so it loses or misplaces clicks when frames are slow.
#ifndef VIEWER_INPUT_H
#define VIEWER_INPUT_H

#include <SDL.h>
#include <deque>

class input_queue {
  public:
    input_queue(); // Requires a current ImGui context.
    // Queues a keyboard, mouse or text event, and ignores other events.
    void add(const SDL_Event &event);
    bool is_empty() const { return events.empty(); }

    // Call before each UI pass. It sets ImGui's display size and time step, and delivers either one
    // press or release, or the events before the next one.
    void feed(SDL_Window *window);

    unsigned releases = 0; // The number of key and button releases delivered so far.

  private:
    std::deque<SDL_Event> events;
    uint64_t clock = SDL_GetPerformanceCounter();
};

// Returns true if the key went down in this UI pass.
bool was_pressed(SDL_Keycode key);

#endif
