#include "runtime/core/collision/broad_phase.h"

kiln_broad_phase kiln_broad_phase_make(kiln_branch *branches, uint32_t leaf_count) {
    for (uint32_t i = leaf_count; i < 2 * leaf_count; i++) branches[i].parent = i + 1;
    return (kiln_broad_phase){branches, KILN_NONE, leaf_count};
}

static double girth(kiln_bounds b) {
    return (double)b.max.x - b.min.x + ((double)b.max.y - b.min.y) + ((double)b.max.z - b.min.z);
}

// The link that leads to a branch.
static uint32_t *link_to(kiln_broad_phase *tree, uint32_t branch) {
    uint32_t parent = tree->branches[branch].parent;
    if (parent == KILN_NONE) return &tree->root;
    uint32_t *children = tree->branches[parent].children;
    return &children[children[1] == branch];
}

static void swap_places(kiln_broad_phase *tree, uint32_t a, uint32_t b) {
    uint32_t *to_a = link_to(tree, a), *to_b = link_to(tree, b), parent = tree->branches[a].parent;
    *to_a = b;
    *to_b = a;
    tree->branches[a].parent = tree->branches[b].parent;
    tree->branches[b].parent = parent;
}

static void refit(kiln_branch *branches, uint32_t index) {
    const kiln_branch *a = &branches[branches[index].children[0]],
                      *b = &branches[branches[index].children[1]];
    branches[index].bounds = kiln_bounds_union(a->bounds, b->bounds);
    branches[index].layers = a->layers | b->layers;
    branches[index].height = 1 + (a->height > b->height ? a->height : b->height);
}

static uint32_t taller_side(const kiln_branch *branches, uint32_t index) {
    return branches[branches[index].children[1]].height >
           branches[branches[index].children[0]].height;
}

// Children have no order, so one swap does what takes a search tree two rotations.
static void mend_upwards(kiln_broad_phase *tree, uint32_t index) {
    kiln_branch *branches = tree->branches;
    for (; index != KILN_NONE; index = branches[index].parent) {
        uint32_t side = taller_side(branches, index), tall = branches[index].children[side],
                 low = branches[index].children[!side];
        if (branches[tall].height > branches[low].height + 1) {
            swap_places(tree, low, branches[tall].children[taller_side(branches, tall)]);
            refit(branches, tall);
        }
        refit(branches, index);
    }
}

void kiln_broad_phase_insert(kiln_broad_phase *tree, uint32_t leaf) {
    kiln_branch *branches = tree->branches;
    branches[leaf].parent = KILN_NONE;
    if (tree->root == KILN_NONE) {
        tree->root = leaf;
        return;
    }
    uint32_t sibling = tree->root;
    while (branches[sibling].height > 0) {
        double growth[2];
        for (int i = 0; i < 2; i++) {
            const kiln_branch *child = &branches[branches[sibling].children[i]];
            // Joining a leaf makes a new box, and joining a branch only grows one.
            growth[i] = girth(kiln_bounds_union(child->bounds, branches[leaf].bounds)) -
                        (child->height ? 0.99 * girth(child->bounds) : 0);
        }
        sibling = branches[sibling].children[growth[1] < growth[0]];
    }
    uint32_t fork = tree->first_free;
    tree->first_free = branches[fork].parent;
    *link_to(tree, sibling) = fork;
    branches[fork] = (kiln_branch){.parent = branches[sibling].parent, .children = {sibling, leaf}};
    branches[sibling].parent = branches[leaf].parent = fork;
    mend_upwards(tree, fork);
}

void kiln_broad_phase_remove(kiln_broad_phase *tree, uint32_t leaf) {
    kiln_branch *branches = tree->branches;
    uint32_t fork = branches[leaf].parent;
    if (fork == KILN_NONE) {
        tree->root = KILN_NONE;
        return;
    }
    uint32_t sibling = branches[fork].children[branches[fork].children[0] == leaf];
    *link_to(tree, fork) = sibling;
    branches[sibling].parent = branches[fork].parent;
    branches[fork].parent = tree->first_free;
    tree->first_free = fork;
    mend_upwards(tree, branches[sibling].parent);
}

uint32_t kiln_broad_phase_skip(const kiln_broad_phase *tree, uint32_t branch) {
    for (uint32_t parent; (parent = tree->branches[branch].parent) != KILN_NONE; branch = parent)
        if (tree->branches[parent].children[0] == branch) return tree->branches[parent].children[1];
    return KILN_NONE;
}
