#include "pipeline/process/octree.h"

#include "pipeline/base/parallel.h"

#include <kiln/math.h>

#include <stdlib.h>

enum { BINS = 16 };
static const float CELL_COST = 3; // of visiting a cell, in triangle tests

typedef struct box {
    float low[4], high[4]; // the fourth lets a compiler use vector instructions
} box;

typedef struct triangle_ref {
    box bounds;
    uint32_t triangle;
} triangle_ref;

typedef struct range {
    uint32_t first, count;
    box bounds;
} range;

// A candidate split plane between two bins, and its surface-area heuristic (SAH) cost.
typedef struct split {
    int axis, bin; // `bin` is 0 where there is none
    float origin, scale;
    float cost; // each side's area times its count, summed
    range sides[2];
} split;

// A range of triangles and its best split. It becomes a cell if `is_cell`, and otherwise a leaf.
typedef struct child {
    range items;
    split best;
    bool is_cell;
} child;

// A cell that is being divided into its children.
typedef struct pending_cell {
    child self, children[8];
    uint32_t child_count;
} pending_cell;

typedef struct octree_builder {
    triangle_ref *items;
    octree_settings settings;
    uint32_t levels_left; // counting the one being built
    pending_cell *level;
} octree_builder;

static const box EMPTY_BOX = {{INFINITY, INFINITY, INFINITY, 0},
                              {-INFINITY, -INFINITY, -INFINITY, 0}};

static inline void grow_box(box *bounds, const box *other) {
    for (int i = 0; i < 4; i++) {
        bounds->low[i] = kiln_min(bounds->low[i], other->low[i]);
        bounds->high[i] = kiln_max(bounds->high[i], other->high[i]);
    }
}

static inline float half_area(const box *b) {
    float x = b->high[0] - b->low[0], y = b->high[1] - b->low[1], z = b->high[2] - b->low[2];
    return x * y + y * z + z * x;
}

// Returns twice the centre of a triangle's bounds on an axis.
static inline float centroid(const triangle_ref *ref, int axis) {
    return ref->bounds.low[axis] + ref->bounds.high[axis];
}

static inline int bin_of(const split *s, const triangle_ref *ref) {
    return (int)kiln_clamp((centroid(ref, s->axis) - s->origin) * s->scale, 0, BINS - 1);
}

// Sets up binning along the axis on which the triangles' centres spread furthest.
static split choose_axis(const triangle_ref *items, uint32_t count) {
    box centroids = EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++) {
        box point;
        for (int axis = 0; axis < 4; axis++)
            point.low[axis] = point.high[axis] = centroid(&items[i], axis);
        grow_box(&centroids, &point);
    }
    split s = {.cost = INFINITY};
    for (int axis = 1; axis < 3; axis++)
        if (centroids.high[axis] - centroids.low[axis] >
            centroids.high[s.axis] - centroids.low[s.axis])
            s.axis = axis;
    s.origin = centroids.low[s.axis];
    s.scale = BINS / (centroids.high[s.axis] - s.origin);
    return s;
}

// Returns the cheapest split by binned SAH. Its `bin` is 0 if the triangles cannot be separated.
static split find_split(const octree_builder *builder, range whole) {
    if (whole.count < 2) return (split){.cost = INFINITY};
    const triangle_ref *items = builder->items + whole.first;
    split s = choose_axis(items, whole.count);
    if (!isfinite(s.scale)) return s;
    range bins[BINS], above[BINS];
    for (int i = 0; i < BINS; i++) bins[i] = (range){.bounds = EMPTY_BOX};
    for (uint32_t i = 0; i < whole.count; i++) {
        range *bin = &bins[bin_of(&s, &items[i])];
        grow_box(&bin->bounds, &items[i].bounds);
        bin->count++;
    }
    range sum = {.bounds = EMPTY_BOX};
    for (int i = BINS - 1; i > 0; i--) {
        grow_box(&sum.bounds, &bins[i].bounds);
        sum.count += bins[i].count;
        above[i] = sum;
    }
    sum = (range){.first = whole.first, .bounds = EMPTY_BOX};
    for (int i = 1; i < BINS; i++) {
        if (bins[i - 1].count == 0 || above[i].count == 0) continue;
        grow_box(&sum.bounds, &bins[i - 1].bounds);
        sum.count += bins[i - 1].count;
        float cost = half_area(&sum.bounds) * (float)sum.count +
                     half_area(&above[i].bounds) * (float)above[i].count;
        if (!(cost < s.cost)) continue;
        above[i].first = whole.first + sum.count;
        s = (split){s.axis, i, s.origin, s.scale, cost, {sum, above[i]}};
    }
    return s;
}

// Reorders the items in place so that each is on its side of the split.
static void partition(triangle_ref *items, const split *s) {
    triangle_ref *low = items + s->sides[0].first, *high = items + s->sides[1].first;
    for (const triangle_ref *end = high; low < end; low++) {
        if (bin_of(s, low) < s->bin) continue;
        while (bin_of(s, high) >= s->bin) high++;
        triangle_ref moved = *low;
        *low = *high;
        *high++ = moved;
    }
}

static int compare_centroids(const void *a, const void *b, int axis) {
    const triangle_ref *left = a, *right = b;
    float difference = centroid(left, axis) - centroid(right, axis);
    if (difference != 0) return difference < 0 ? -1 : 1;
    return (left->triangle > right->triangle) - (left->triangle < right->triangle);
}

static int compare_x(const void *a, const void *b) { return compare_centroids(a, b, 0); }
static int compare_y(const void *a, const void *b) { return compare_centroids(a, b, 1); }
static int compare_z(const void *a, const void *b) { return compare_centroids(a, b, 2); }

static range make_range(const triangle_ref *items, uint32_t first, uint32_t count) {
    range result = {first, count, EMPTY_BOX};
    for (uint32_t i = first; i < first + count; i++) grow_box(&result.bounds, &items[i].bounds);
    return result;
}

// Sorts the items along an axis, and splits them at the median.
static void split_at_median(triangle_ref *items, range whole, int axis, range sides[2]) {
    qsort(items + whole.first, whole.count, sizeof *items,
          axis == 0   ? compare_x
          : axis == 1 ? compare_y
                      : compare_z);
    sides[0] = make_range(items, whole.first, whole.count / 2);
    sides[1] = make_range(items, whole.first + whole.count / 2, whole.count - whole.count / 2);
}

// Returns the most triangles that a tree of that many levels can hold.
static uint64_t capacity(uint32_t levels) {
    return levels > 10 ? UINT64_MAX : (uint64_t)KILN_CHILD_MAX_TRIANGLES << 3 * levels;
}

// Finds a range's best split, and decides whether it becomes a cell or a leaf.
static child make_child(const octree_builder *builder, range items) {
    child result = {items, find_split(builder, items), false};
    float area = half_area(&items.bounds);
    bool worth_splitting = builder->settings.leaf_size
                               ? items.count > builder->settings.leaf_size
                               : CELL_COST * area + result.best.cost < area * (float)items.count;
    result.is_cell =
        builder->levels_left > 1 && (worth_splitting || items.count > KILN_CHILD_MAX_TRIANGLES);
    return result;
}

// Returns the child to split next, or NULL: the one with the most triangles if `by_count`, and
// otherwise the largest by area. Cells come first. Spare child slots then go to splitting leaves,
// which costs nothing.
static child *choose_child_to_split(pending_cell *cell, bool by_count) {
    child *chosen = NULL;
    float best_priority = -1;
    for (child *c = cell->children; c < cell->children + cell->child_count; c++) {
        bool can_split = c->items.count > 1 && (by_count || c->is_cell || c->best.bin > 0);
        float priority = by_count ? (float)c->items.count : half_area(&c->items.bounds);
        if (can_split &&
            (!chosen ||
             (c->is_cell == chosen->is_cell || by_count ? priority > best_priority : c->is_cell))) {
            chosen = c;
            best_priority = priority;
        }
    }
    return chosen;
}

// Divides each cell of a range into up to eight children by repeated binary splits. It is the body
// of a parallel loop.
static void split_cells(void *context, size_t first, size_t end) {
    const octree_builder *builder = context;
    for (pending_cell *cell = builder->level + first; cell < builder->level + end; cell++) {
        // Near the depth limit, only median splits are sure to fit.
        bool use_median = cell->self.items.count > capacity(builder->levels_left - 1);
        cell->children[0] = cell->self;
        cell->child_count = 1;
        for (child *chosen;
             cell->child_count < 8 && (chosen = choose_child_to_split(cell, use_median));) {
            split s = chosen->best;
            if (use_median || s.bin == 0)
                split_at_median(builder->items, chosen->items, s.axis, s.sides);
            else
                partition(builder->items, &s);
            *chosen = make_child(builder, s.sides[0]);
            cell->children[cell->child_count++] = make_child(builder, s.sides[1]);
        }
    }
}

// Quantizes the children's bounds to 8 bits within the cell's bounds, rounding outward.
static void store_bounds(const pending_cell *from, kiln_cell *cell) {
    const box *whole = &from->self.items.bounds;
    for (int axis = 0; axis < 3; axis++) {
        int exponent;
        frexp(fmax(((double)whole->high[axis] - whole->low[axis]) / 255, 1e-30), &exponent);
        double step = ldexp(1, exponent), origin = whole->low[axis];
        cell->origin[axis] = whole->low[axis];
        cell->step[axis] = (float)step;
        for (uint32_t i = 0; i < 8; i++) {
            const box *bounds = &from->children[i].items.bounds;
            bool used = i < from->child_count;
            cell->low[axis][i] = (uint8_t)(used ? floor((bounds->low[axis] - origin) / step) : 255);
            cell->high[axis][i] = (uint8_t)(used ? ceil((bounds->high[axis] - origin) / step) : 0);
        }
    }
}

static triangle_ref *make_items(arena *memory, const kiln_vec3 *points,
                                const kiln_triangle *triangles, uint32_t count) {
    triangle_ref *items = ALLOC(memory, triangle_ref, count);
    for (uint32_t i = 0; i < count; i++) {
        items[i] = (triangle_ref){EMPTY_BOX, i};
        for (int c = 0; c < 3; c++) {
            kiln_vec3 p = points[triangles[i].points[c]];
            grow_box(&items[i].bounds, &(box){{p.x, p.y, p.z, 0}, {p.x, p.y, p.z, 0}});
        }
    }
    return items;
}

// Builds the tree breadth first, splitting the cells of each level in parallel batches.
cell_list build_octree(job *work, const kiln_vec3 *points, kiln_triangle *triangles, uint32_t count,
                       octree_settings settings) {
    enum { BATCH = 4096 };
    cell_list cells = {0};
    if (count == 0) return cells;
    arena *scratch = arena_begin(work->memory);
    octree_builder builder = {make_items(scratch, points, triangles, count), settings,
                              settings.max_depth, ALLOC(scratch, pending_cell, BATCH)};
    if (builder.levels_left == 0 || builder.levels_left > KILN_OCTREE_MAX_DEPTH)
        builder.levels_left = KILN_OCTREE_MAX_DEPTH;
    while (capacity(builder.levels_left) < count) builder.levels_left++;
    const kiln_triangle *unordered = COPY(scratch, triangles, count);

    LIST(child) queue = {0}; // one for each cell, in the order of the cells
    PUSH(scratch, queue, make_child(&builder, make_range(builder.items, 0, count)));
    for (uint32_t triangles_written = 0, end_of_level = 1; cells.count < queue.count;) {
        uint32_t batch = end_of_level - cells.count < BATCH ? end_of_level - cells.count : BATCH;
        for (uint32_t i = 0; i < batch; i++) builder.level[i].self = queue.items[cells.count + i];
        parallel_for(work, batch, 1 + batch / 64, split_cells, &builder);
        for (const pending_cell *from = builder.level; from < builder.level + batch; from++) {
            kiln_cell cell = {.first_cell = queue.count, .first_triangle = triangles_written};
            store_bounds(from, &cell);
            for (uint32_t i = 0; i < from->child_count; i++) {
                const child *c = &from->children[i];
                cell.children[i] = (uint8_t)(c->is_cell ? KILN_CHILD_CELL : c->items.count);
                if (c->is_cell) PUSH(scratch, queue, *c);
                for (uint32_t t = 0; !c->is_cell && t < c->items.count; t++)
                    triangles[triangles_written++] =
                        unordered[builder.items[c->items.first + t].triangle];
            }
            PUSH(work->memory, cells, cell);
        }
        if (cells.count < end_of_level) continue;
        end_of_level = queue.count;
        builder.levels_left--;
    }
    arena_end(scratch);
    return cells;
}
