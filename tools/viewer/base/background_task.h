// Runs slow work on another thread, so that the window stays responsive.
#ifndef VIEWER_BACKGROUND_TASK_H
#define VIEWER_BACKGROUND_TASK_H

#include <atomic>
#include <memory>
#include <thread>

// Set when nobody wants the result any more.
using cancel_flag = std::atomic<bool>;

// Runs one function at a time on its own thread, and keeps the result until it is collected. The
// function must not throw.
template <class result_type> class background_task {
  public:
    ~background_task() { cancel(); }

    // Cancels any work in progress, then calls `work(is_cancelled)` on a new thread.
    template <class function> void start(function work) {
        cancel();
        is_cancelled = false;
        thread = std::thread([this, work] {
            result = std::make_unique<result_type>(work(is_cancelled));
            is_done = true;
        });
    }

    // Asks the work to stop, waits for the thread, and discards any result.
    void cancel() {
        is_cancelled = true;
        if (thread.joinable()) thread.join();
        is_done = false;
        result.reset();
    }

    // True from start() until the result is taken or the work is cancelled.
    bool is_busy() const { return thread.joinable(); }

    // Returns the result if the work has finished, and null otherwise. Each result is returned
    // once.
    std::unique_ptr<result_type> take_result() {
        if (!is_done) return {};
        std::unique_ptr<result_type> taken = std::move(result);
        cancel();
        return taken;
    }

  private:
    std::thread thread;
    cancel_flag is_cancelled = false;
    std::atomic<bool> is_done = false;
    std::unique_ptr<result_type> result;
};

#endif
