// Insertion, removal and rebalancing in the dynamic AABB tree.
#include "runtime/core/collision/broad_phase.h"

kiln_broad_phase kiln_broad_phase_make(kiln_tree_node *nodes, uint32_t leaf_count) {
    for (uint32_t i = leaf_count; i < 2 * leaf_count; i++) nodes[i].parent = i + 1;
    return (kiln_broad_phase){nodes, KILN_NONE, leaf_count};
}

static double extent_sum(kiln_bounds b) {
    return (double)b.max.x - b.min.x + ((double)b.max.y - b.min.y) + ((double)b.max.z - b.min.z);
}

// Returns the child or root index that refers to a node.
static uint32_t *link_to(kiln_broad_phase *tree, uint32_t node) {
    uint32_t parent = tree->nodes[node].parent;
    if (parent == KILN_NONE) return &tree->root;
    uint32_t *children = tree->nodes[parent].children;
    return &children[children[1] == node];
}

static void swap_nodes(kiln_broad_phase *tree, uint32_t a, uint32_t b) {
    uint32_t *to_a = link_to(tree, a), *to_b = link_to(tree, b), parent = tree->nodes[a].parent;
    *to_a = b;
    *to_b = a;
    tree->nodes[a].parent = tree->nodes[b].parent;
    tree->nodes[b].parent = parent;
}

static void refit(kiln_tree_node *nodes, uint32_t index) {
    const kiln_tree_node *a = &nodes[nodes[index].children[0]],
                         *b = &nodes[nodes[index].children[1]];
    nodes[index].bounds = kiln_bounds_union(a->bounds, b->bounds);
    nodes[index].layers = a->layers | b->layers;
    nodes[index].height = 1 + (a->height > b->height ? a->height : b->height);
}

static uint32_t taller_side(const kiln_tree_node *nodes, uint32_t index) {
    return nodes[nodes[index].children[1]].height > nodes[nodes[index].children[0]].height;
}

// Children have no order, so one swap does what takes a search tree two rotations.
static void rebalance_ancestors(kiln_broad_phase *tree, uint32_t index) {
    kiln_tree_node *nodes = tree->nodes;
    for (; index != KILN_NONE; index = nodes[index].parent) {
        uint32_t side = taller_side(nodes, index), tall = nodes[index].children[side],
                 low = nodes[index].children[!side];
        if (nodes[tall].height > nodes[low].height + 1) {
            swap_nodes(tree, low, nodes[tall].children[taller_side(nodes, tall)]);
            refit(nodes, tall);
        }
        refit(nodes, index);
    }
}

void kiln_broad_phase_insert(kiln_broad_phase *tree, uint32_t leaf) {
    kiln_tree_node *nodes = tree->nodes;
    nodes[leaf].parent = KILN_NONE;
    if (tree->root == KILN_NONE) {
        tree->root = leaf;
        return;
    }
    uint32_t sibling = tree->root;
    while (nodes[sibling].height > 0) {
        double growth[2];
        for (int i = 0; i < 2; i++) {
            const kiln_tree_node *child = &nodes[nodes[sibling].children[i]];
            // Pairing with a leaf creates a new box, while descending into an internal node only
            // grows one.
            growth[i] = extent_sum(kiln_bounds_union(child->bounds, nodes[leaf].bounds)) -
                        (child->height ? 0.99 * extent_sum(child->bounds) : 0);
        }
        sibling = nodes[sibling].children[growth[1] < growth[0]];
    }
    uint32_t inner = tree->first_free;
    tree->first_free = nodes[inner].parent;
    *link_to(tree, sibling) = inner;
    nodes[inner] = (kiln_tree_node){.parent = nodes[sibling].parent, .children = {sibling, leaf}};
    nodes[sibling].parent = nodes[leaf].parent = inner;
    rebalance_ancestors(tree, inner);
}

void kiln_broad_phase_remove(kiln_broad_phase *tree, uint32_t leaf) {
    kiln_tree_node *nodes = tree->nodes;
    uint32_t inner = nodes[leaf].parent;
    if (inner == KILN_NONE) {
        tree->root = KILN_NONE;
        return;
    }
    uint32_t sibling = nodes[inner].children[nodes[inner].children[0] == leaf];
    *link_to(tree, inner) = sibling;
    nodes[sibling].parent = nodes[inner].parent;
    nodes[inner].parent = tree->first_free;
    tree->first_free = inner;
    rebalance_ancestors(tree, nodes[sibling].parent);
}

uint32_t kiln_broad_phase_skip(const kiln_broad_phase *tree, uint32_t node) {
    for (uint32_t parent; (parent = tree->nodes[node].parent) != KILN_NONE; node = parent)
        if (tree->nodes[parent].children[0] == node) return tree->nodes[parent].children[1];
    return KILN_NONE;
}
