#ifndef VIEWER_OWNER_H
#define VIEWER_OWNER_H

#include <memory>

template <auto release> struct releaser {
    template <class type> void operator()(type *held) const { release(held); }
};

// Holds an object of a C library, and gives it to `release` in the end.
template <class type, auto release> using owner = std::unique_ptr<type, releaser<release>>;

#endif
