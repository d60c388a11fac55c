// Attachments: sockets that follow a joint.
#include <kiln/animation.h>

#include <kiln/asset.h>
#include <kiln/math.h>

bool kiln_attach(const kiln_asset *asset, const char *joint, const kiln_transform *offset,
                 kiln_attachment *attachment, kiln_error *error) {
    *attachment = (kiln_attachment){kiln_find_node(asset, joint, error),
                                    offset ? kiln_affine_from(*offset) : kiln_affine_identity()};
    return attachment->node != KILN_NONE;
}

kiln_affine kiln_attachment_matrix(const kiln_attachment *attachment, const kiln_pose *pose,
                                   const kiln_affine *world) {
    kiln_affine joint = attachment->node == KILN_NONE
                            ? *world
                            : kiln_affine_multiply(world, &pose->model[attachment->node]);
    return kiln_affine_multiply(&joint, &attachment->offset);
}
