// SDL's events, for Dear ImGui. Its own back end samples the keys and the mouse once a frame, and
// so loses or misplaces what is quicker than a slow frame. This one queues them.
#ifndef VIEWER_INPUT_H
#define VIEWER_INPUT_H

#include <SDL.h>
#include <deque>

class input_queue {
  public:
    input_queue(); // after ImGui's context is made
    void add(const SDL_Event &event);
    bool is_empty() const { return events.empty(); }

    // Before each pass: gives ImGui its size, its time, and events up to the next press or
    // release.
    void feed(SDL_Window *window);

    unsigned releases = 0; // of keys and buttons, that have been fed

  private:
    std::deque<SDL_Event> events;
    uint64_t clock = SDL_GetPerformanceCounter();
};

bool was_pressed(SDL_Keycode key); // in this frame

#endif
