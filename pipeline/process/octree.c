#include "pipeline/process/octree.h"

#include "pipeline/base/parallel.h"

#include <kiln/math.h>

#include <stdlib.h>

enum { BINS = 16 };
static const float CELL_COST = 3; // of visiting a cell, in triangle tests

typedef struct box {
    float low[4], high[4]; // the fourth lets a compiler use vector instructions
} box;

typedef struct item {
    box bounds;
    uint32_t triangle;
} item;

typedef struct range {
    uint32_t first, count;
    box bounds;
} range;

// A plane between two bins, and what it costs.
typedef struct split {
    int axis, bin; // `bin` is 0 where there is none
    float origin, scale;
    float cost; // each side's area times its count, summed
    range sides[2];
} split;

typedef struct child {
    range items;
    split best;
    bool is_cell;
} child;

typedef struct pending {
    child self, children[8];
    uint32_t child_count;
} pending;

typedef struct builder {
    item *items;
    octree_settings settings;
    uint32_t levels_left; // counting the one being built
    pending *level;
} builder;

static const box NOTHING = {{INFINITY, INFINITY, INFINITY, 0},
                            {-INFINITY, -INFINITY, -INFINITY, 0}};

static inline void grow(box *bounds, const box *other) {
    for (int i = 0; i < 4; i++) {
        bounds->low[i] = kiln_min(bounds->low[i], other->low[i]);
        bounds->high[i] = kiln_max(bounds->high[i], other->high[i]);
    }
}

static inline float half_area(const box *b) {
    float x = b->high[0] - b->low[0], y = b->high[1] - b->low[1], z = b->high[2] - b->low[2];
    return x * y + y * z + z * x;
}

static inline float middle(const item *it, int axis) {
    return it->bounds.low[axis] + it->bounds.high[axis];
}

static inline int bin_of(const split *s, const item *it) {
    return (int)kiln_clamp((middle(it, s->axis) - s->origin) * s->scale, 0, BINS - 1);
}

// Along the axis on which the triangles' middles spread furthest.
static split choose_axis(const item *items, uint32_t count) {
    box middles = NOTHING;
    for (uint32_t i = 0; i < count; i++) {
        box point;
        for (int axis = 0; axis < 4; axis++)
            point.low[axis] = point.high[axis] = middle(&items[i], axis);
        grow(&middles, &point);
    }
    split s = {.cost = INFINITY};
    for (int axis = 1; axis < 3; axis++)
        if (middles.high[axis] - middles.low[axis] > middles.high[s.axis] - middles.low[s.axis])
            s.axis = axis;
    s.origin = middles.low[s.axis];
    s.scale = BINS / (middles.high[s.axis] - s.origin);
    return s;
}

static split find_split(const builder *b, range whole) {
    if (whole.count < 2) return (split){.cost = INFINITY};
    const item *items = b->items + whole.first;
    split s = choose_axis(items, whole.count);
    if (!isfinite(s.scale)) return s;
    range bins[BINS], above[BINS];
    for (int i = 0; i < BINS; i++) bins[i] = (range){.bounds = NOTHING};
    for (uint32_t i = 0; i < whole.count; i++) {
        range *bin = &bins[bin_of(&s, &items[i])];
        grow(&bin->bounds, &items[i].bounds);
        bin->count++;
    }
    range sum = {.bounds = NOTHING};
    for (int i = BINS - 1; i > 0; i--) {
        grow(&sum.bounds, &bins[i].bounds);
        sum.count += bins[i].count;
        above[i] = sum;
    }
    sum = (range){.first = whole.first, .bounds = NOTHING};
    for (int i = 1; i < BINS; i++) {
        if (bins[i - 1].count == 0 || above[i].count == 0) continue;
        grow(&sum.bounds, &bins[i - 1].bounds);
        sum.count += bins[i - 1].count;
        float cost = half_area(&sum.bounds) * (float)sum.count +
                     half_area(&above[i].bounds) * (float)above[i].count;
        if (!(cost < s.cost)) continue;
        above[i].first = whole.first + sum.count;
        s = (split){s.axis, i, s.origin, s.scale, cost, {sum, above[i]}};
    }
    return s;
}

static void partition(item *items, const split *s) {
    item *low = items + s->sides[0].first, *high = items + s->sides[1].first;
    for (const item *end = high; low < end; low++) {
        if (bin_of(s, low) < s->bin) continue;
        while (bin_of(s, high) >= s->bin) high++;
        item moved = *low;
        *low = *high;
        *high++ = moved;
    }
}

static int compare_middles(const void *a, const void *b, int axis) {
    const item *left = a, *right = b;
    float difference = middle(left, axis) - middle(right, axis);
    if (difference != 0) return difference < 0 ? -1 : 1;
    return (left->triangle > right->triangle) - (left->triangle < right->triangle);
}

static int compare_x(const void *a, const void *b) { return compare_middles(a, b, 0); }
static int compare_y(const void *a, const void *b) { return compare_middles(a, b, 1); }
static int compare_z(const void *a, const void *b) { return compare_middles(a, b, 2); }

static range make_range(const item *items, uint32_t first, uint32_t count) {
    range result = {first, count, NOTHING};
    for (uint32_t i = first; i < first + count; i++) grow(&result.bounds, &items[i].bounds);
    return result;
}

static void halve(item *items, range whole, int axis, range sides[2]) {
    qsort(items + whole.first, whole.count, sizeof *items,
          axis == 0   ? compare_x
          : axis == 1 ? compare_y
                      : compare_z);
    sides[0] = make_range(items, whole.first, whole.count / 2);
    sides[1] = make_range(items, whole.first + whole.count / 2, whole.count - whole.count / 2);
}

// The most triangles that so many levels of cells can hold.
static uint64_t capacity(uint32_t levels) {
    return levels > 10 ? UINT64_MAX : (uint64_t)KILN_CHILD_MAX_TRIANGLES << 3 * levels;
}

static child make_child(const builder *b, range items) {
    child result = {items, find_split(b, items), false};
    float area = half_area(&items.bounds);
    bool pays = b->settings.leaf_size
                    ? items.count > b->settings.leaf_size
                    : CELL_COST * area + result.best.cost < area * (float)items.count;
    result.is_cell = b->levels_left > 1 && (pays || items.count > KILN_CHILD_MAX_TRIANGLES);
    return result;
}

// The child that most needs splitting, or NULL. Once no child would be a cell, the free places go
// to splitting leaves, which costs nothing.
static child *neediest(pending *cell, bool by_count) {
    child *chosen = NULL;
    float most = -1;
    for (child *c = cell->children; c < cell->children + cell->child_count; c++) {
        bool can = c->items.count > 1 && (by_count || c->is_cell || c->best.bin > 0);
        float need = by_count ? (float)c->items.count : half_area(&c->items.bounds);
        if (can &&
            (!chosen || (c->is_cell == chosen->is_cell || by_count ? need > most : c->is_cell))) {
            chosen = c;
            most = need;
        }
    }
    return chosen;
}

static void split_cells(void *context, size_t first, size_t end) {
    const builder *b = context;
    for (pending *cell = b->level + first; cell < b->level + end; cell++) {
        // Near the limit on depth, only even halves are sure to fit.
        bool evenly = cell->self.items.count > capacity(b->levels_left - 1);
        cell->children[0] = cell->self;
        cell->child_count = 1;
        for (child *chosen; cell->child_count < 8 && (chosen = neediest(cell, evenly));) {
            split s = chosen->best;
            if (evenly || s.bin == 0)
                halve(b->items, chosen->items, s.axis, s.sides);
            else
                partition(b->items, &s);
            *chosen = make_child(b, s.sides[0]);
            cell->children[cell->child_count++] = make_child(b, s.sides[1]);
        }
    }
}

static void store_bounds(const pending *from, kiln_cell *cell) {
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

static item *make_items(arena *memory, const kiln_vec3 *points, const kiln_triangle *triangles,
                        uint32_t count) {
    item *items = ALLOC(memory, item, count);
    for (uint32_t i = 0; i < count; i++) {
        items[i] = (item){NOTHING, i};
        for (int c = 0; c < 3; c++) {
            kiln_vec3 p = points[triangles[i].points[c]];
            grow(&items[i].bounds, &(box){{p.x, p.y, p.z, 0}, {p.x, p.y, p.z, 0}});
        }
    }
    return items;
}

cell_list build_octree(job *work, const kiln_vec3 *points, kiln_triangle *triangles, uint32_t count,
                       octree_settings settings) {
    enum { BATCH = 4096 };
    cell_list cells = {0};
    if (count == 0) return cells;
    arena *scratch = arena_begin(work->memory);
    builder b = {make_items(scratch, points, triangles, count), settings, settings.max_depth,
                 ALLOC(scratch, pending, BATCH)};
    if (b.levels_left == 0 || b.levels_left > KILN_OCTREE_MAX_DEPTH)
        b.levels_left = KILN_OCTREE_MAX_DEPTH;
    while (capacity(b.levels_left) < count) b.levels_left++;
    const kiln_triangle *unordered = COPY(scratch, triangles, count);

    LIST(child) queue = {0}; // one for each cell, in the order of the cells
    PUSH(scratch, queue, make_child(&b, make_range(b.items, 0, count)));
    for (uint32_t placed = 0, end_of_level = 1; cells.count < queue.count;) {
        uint32_t batch = end_of_level - cells.count < BATCH ? end_of_level - cells.count : BATCH;
        for (uint32_t i = 0; i < batch; i++) b.level[i].self = queue.items[cells.count + i];
        parallel_for(work, batch, 1 + batch / 64, split_cells, &b);
        for (const pending *from = b.level; from < b.level + batch; from++) {
            kiln_cell cell = {.first_cell = queue.count, .first_triangle = placed};
            store_bounds(from, &cell);
            for (uint32_t i = 0; i < from->child_count; i++) {
                const child *c = &from->children[i];
                cell.children[i] = (uint8_t)(c->is_cell ? KILN_CHILD_CELL : c->items.count);
                if (c->is_cell) PUSH(scratch, queue, *c);
                for (uint32_t t = 0; !c->is_cell && t < c->items.count; t++)
                    triangles[placed++] = unordered[b.items[c->items.first + t].triangle];
            }
            PUSH(work->memory, cells, cell);
        }
        if (cells.count < end_of_level) continue;
        end_of_level = queue.count;
        b.levels_left--;
    }
    arena_end(scratch);
    return cells;
}
