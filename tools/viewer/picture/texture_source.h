// The image that a texture was cooked from. `kiln` decodes it, so every format that cooks can be
// compared.
#ifndef VIEWER_TEXTURE_SOURCE_H
#define VIEWER_TEXTURE_SOURCE_H

#include "picture/document.h"

class texture_source {
  public:
    // Starts on the source of a texture, unless it has already. `outline` is from inspect_source.
    void want(const document &shown, const json_t *outline, uint32_t wanted);
    void forget();

    // True if there is something new to show.
    bool poll(kiln_renderer *renderer);
    bool is_busy() const { return cook.is_busy(); }

    std::unique_ptr<document> image; // null until it is ready, and if there is none
    uint32_t texture = 0;            // in that
    string caption;

  private:
    background<cooked_file> cook;
    uint32_t subject = KILN_NONE;
};

#endif
