// Loads the source image of a cooked texture, for side-by-side comparison. `kiln` decodes it by
// cooking it without compression, so every supported image format works.
#ifndef VIEWER_TEXTURE_SOURCE_H
#define VIEWER_TEXTURE_SOURCE_H

#include "view/document.h"

class texture_source {
  public:
    // Starts loading the source of a texture, unless it is already the current one. `source_report`
    // is the result of inspect_source.
    void request(const document &doc, const json_t *source_report, uint32_t index);
    // Cancels the load and releases the image.
    void reset();

    // Uploads the image if its cook has finished. Returns true if the window needs a redraw.
    bool poll(kiln_renderer *renderer);
    bool is_busy() const { return cook.is_busy(); }

    std::unique_ptr<document> image; // Null while loading, or if there is no source.
    uint32_t texture = 0;            // The texture's index in `image`.
    string status;                   // The source's name, or why it cannot be shown.

  private:
    background_task<cooked_file> cook;
    uint32_t requested = KILN_NONE;
};

#endif
