// Work that the window must not wait for.
#ifndef VIEWER_BACKGROUND_H
#define VIEWER_BACKGROUND_H

#include <atomic>
#include <memory>
#include <thread>

// Set when nobody wants the result any more.
using cancel_flag = std::atomic<bool>;

// One piece of work at a time, on a thread of its own. The work must not throw.
template <class result> class background {
  public:
    ~background() { cancel(); }

    // Takes the place of whatever is under way.
    template <class function> void start(function work) {
        cancel();
        is_cancelled = false;
        thread = std::thread([this, work] {
            made = std::make_unique<result>(work(is_cancelled));
            is_done = true;
        });
    }

    void cancel() {
        is_cancelled = true;
        if (thread.joinable()) thread.join();
        is_done = false;
        made.reset();
    }

    bool is_busy() const { return thread.joinable(); }

    // The result, once; otherwise null.
    std::unique_ptr<result> take() {
        if (!is_done) return {};
        std::unique_ptr<result> taken = std::move(made);
        cancel();
        return taken;
    }

  private:
    std::thread thread;
    cancel_flag is_cancelled = false;
    std::atomic<bool> is_done = false;
    std::unique_ptr<result> made;
};

#endif
