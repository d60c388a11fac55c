// RAII ownership of objects that a C library creates.
#ifndef VIEWER_UNIQUE_HANDLE_H
#define VIEWER_UNIQUE_HANDLE_H

#include <memory>

template <auto release> struct handle_deleter {
    template <class type> void operator()(type *object) const { release(object); }
};

// A unique_ptr that destroys its object by calling the C function `release`.
template <class type, auto release>
using unique_handle = std::unique_ptr<type, handle_deleter<release>>;

#endif
