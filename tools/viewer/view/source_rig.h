// The rig that a clip came from. It is cooked on its own, and drawn beside the model.
#ifndef VIEWER_SOURCE_RIG_H
#define VIEWER_SOURCE_RIG_H

#include "view/view_state.h"

// Returns the bone map that a clip came through, or null. `clip` may be KILN_NONE.
const kiln_bone_map *find_bone_map(const document &doc, uint32_t clip);

class source_rig {
  public:
    // Starts cooking the file of the selected clip if that is wanted, and poses it at the same
    // time.
    void update(const document &model, const view_state &state);
    // Collects a finished cook. Returns true if the window needs a redraw.
    bool poll(kiln_renderer *renderer);
    void reset();

    bool is_busy() const { return cook.is_busy(); }
    // Returns the posed rig, or null if there is nothing to draw.
    const document *shown() const { return is_shown ? doc.get() : nullptr; }

    kiln_affine world = kiln_affine_identity(); // Scales the rig, and puts it beside the model.
    kiln_bounds bounds = {};                    // Of the rest pose, where it is drawn.
    uint32_t selected = KILN_NONE;              // The joint that drives the model's selection.
    string problem;                             // Why the rig cannot be shown, or "".

  private:
    void start_cooking(const document &model, const string &name);
    void pose(const document &model, const kiln_bone_map &map, const view_state &state);

    background_task<cooked_file> cook;
    std::unique_ptr<document> doc;
    string file_name;
    bool is_shown = false;
};

#endif
