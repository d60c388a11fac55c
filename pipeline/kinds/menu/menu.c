// Cooks *.menu.yaml: pages of labels, buttons and settings. docs/interface.md lists the keys.
#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/menu/report.h"
#include "pipeline/kinds/texture_options.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/base/yaml_values.h"

#include <math.h>
#include <string.h>

#define ITEM_TYPES "label|button|toggle|slider|choice|binding"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz0123456789_-."

enum { MAX_TEXT_BYTES = 1500, MAX_ITEMS = 4096 };

typedef struct menu_reader {
    job *work;
    blob out;
    const char *page_names; // separated by `|`
    hash_table settings;    // maps a setting's name to the first item that edits it
} menu_reader;

// Returns `name`, or fails the job if it is not valid for a page, command, action or setting.
static const char *checked_name(job *work, const char *name, source_location where) {
    size_t length = strlen(name);
    if (!length || length > KILN_MAX_MENU_NAME || strspn(name, NAME_CHARACTERS) != length)
        job_fail(work, DIAG_INVALID_VALUE, where,
                 "\"%s\" is not a valid name, which has 1 to %d lower-case letters, digits, \".\", "
                 "\"-\" and "
                 "\"_\"",
                 name, KILN_MAX_MENU_NAME);
    return name;
}

// Checks a name and adds it to the blob. A NULL value gives the empty string.
static kiln_text read_name(menu_reader *reader, const yaml_value *value) {
    if (!value) return 0;
    return blob_string(&reader->out,
                       checked_name(reader->work, yaml_string(reader->work, value), value->where));
}

// Checks display text and its {variable} placeholders, and adds it to the blob without trailing
// newlines. A NULL value gives the empty string.
static kiln_text read_text(menu_reader *reader, const yaml_value *value) {
    if (!value) return 0;
    if (value->kind != VALUE_SCALAR)
        job_fail(reader->work, DIAG_INVALID_VALUE, value->where,
                 "expected a text; put one that starts with { or [ in quotes");
    size_t length = strlen(value->scalar);
    if (length > MAX_TEXT_BYTES)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, value->where, "a text is at most %d bytes long",
                 MAX_TEXT_BYTES);
    for (const char *at = value->scalar; (at = strchr(at, '{')); at += 2) {
        size_t name = strspn(at + 1, NAME_CHARACTERS);
        if (at[1] != '{' && (!name || name > KILN_MAX_MENU_NAME || at[1 + name] != '}'))
            job_fail(
                reader->work, DIAG_INVALID_VALUE, value->where,
                "a { starts a lower-case name for the game to fill in, as in {score}; write {{ "
                "for the sign itself");
    }
    while (length && value->scalar[length - 1] == '\n') length--;
    return blob_string(&reader->out, string_copy_part(reader->work->memory, value->scalar, length));
}

// Reads a colour as sRGB 0xRRGGBBAA.
static uint32_t read_packed_color(job *work, const yaml_value *map, const char *key,
                                  uint32_t fallback) {
    const yaml_value *member = yaml_member(map, key);
    if (!member) return fallback;
    kiln_vec4 linear = yaml_color(work, member, 1);
    const double channels[] = {linear_to_srgb(linear.x), linear_to_srgb(linear.y),
                               linear_to_srgb(linear.z), linear.w};
    uint32_t color = 0;
    for (int i = 0; i < 4; i++) color = color << 8 | (uint32_t)round(fmin(channels[i], 1) * 255);
    return color ? color : 0x100; // also transparent; 0 would mean the default colour
}

static kiln_menu_style read_style(job *work, const yaml_value *style) {
    const yaml_value *map = yaml_check_keys(work, style ? style : &(yaml_value){.kind = VALUE_MAP},
                                            "text-size|title-size|row-height|padding|corner-radius|"
                                            "text|dim|title|accent|panel|backdrop");
    float size = yaml_float_or(work, map, "text-size", 6, 200, 24);
    uint32_t text = read_packed_color(work, map, "text", 0xeef0f4ff);
    return (kiln_menu_style){.text_size = size,
                             .title_size = yaml_float_or(work, map, "title-size", 6, 400, 2 * size),
                             .row_height = yaml_float_or(work, map, "row-height", 6, 400, 2 * size),
                             .padding = yaml_float_or(work, map, "padding", 0, 100, 28),
                             .corner_radius = yaml_float_or(work, map, "corner-radius", 0, 200, 18),
                             .text_color = text,
                             .dim_color = read_packed_color(work, map, "dim", 0xa3abbaff),
                             .title_color = read_packed_color(work, map, "title", text),
                             .accent_color = read_packed_color(work, map, "accent", 0xffb35cff),
                             .panel_color = read_packed_color(work, map, "panel", 0x12151ceb),
                             .backdrop_color =
                                 read_packed_color(work, map, "backdrop", 0x05060a66)};
}

static void read_button(menu_reader *reader, const yaml_value *map, kiln_menu_item *item) {
    job *work = reader->work;
    item->name = read_name(reader, yaml_member(map, "command"));
    const yaml_value *page = yaml_member(map, "page");
    if (page) item->page = parse_choice(yaml_string(work, page), reader->page_names);
    if (page && item->page == KILN_NONE)
        job_fail(work, DIAG_UNKNOWN_NAME, page->where, "there is no page \"%s\"; %s", page->scalar,
                 nearest_choice(work->memory, page->scalar, reader->page_names));
    bool back = yaml_bool_or(work, map, "back", false),
         close = yaml_bool_or(work, map, "close", false);
    if ((page != NULL) + back + close > 1)
        job_fail(work, DIAG_CONFLICTING_KEYS, map->where,
                 "a button takes only one of `page`, `back` and `close`");
    item->flags = (back ? KILN_ITEM_GOES_BACK : 0u) | (close ? KILN_ITEM_CLOSES : 0u);
    if (yaml_bool_or(work, map, "reset-bindings", false)) item->flags |= KILN_ITEM_RESETS_BINDINGS;
    if (!item->name && !page && !item->flags)
        job_fail(work, DIAG_MISSING_KEY, map->where,
                 "this button does nothing: give it `command`, `page`, `back`, `close` or "
                 "`reset-bindings`");
}

static void read_slider(job *work, const yaml_value *map, kiln_menu_item *item) {
    const yaml_value *range = yaml_member(map, "range"), *volume = yaml_member(map, "volume");
    if (range) {
        kiln_vec2 limits = yaml_pair(work, range);
        if (volume)
            job_fail(work, DIAG_CONFLICTING_KEYS, range->where, "a volume always runs from 0 to 1");
        if (!(limits.y - limits.x >= 0.01f))
            job_fail(work, DIAG_INVALID_VALUE, range->where,
                     "expected the minimum and then the maximum, as in [0.5, 4]");
        item->min_value = limits.x, item->max_value = limits.y;
    }
    float span = item->max_value - item->min_value;
    item->step = yaml_float_or(work, map, "step", 1e-4, span, span / 20);
    // The ends were rounded to floats, and a default that is written the same must be in range.
    item->initial = yaml_float_or(work, map, "default", item->min_value - span * 1e-5,
                                  item->max_value + span * 1e-5, item->max_value);
    item->initial = fminf(fmaxf(item->initial, item->min_value), item->max_value);
    if (volume) item->volume = 1 + yaml_choice(work, volume, "effects|music|interface|master");
    if (yaml_bool_or(work, map, "percent", !range)) item->flags |= KILN_ITEM_PERCENT;
}

static void read_choice(menu_reader *reader, const yaml_value *map, kiln_menu_item *item) {
    job *work = reader->work;
    const yaml_value *options = yaml_expect(work, yaml_required(work, map, "options"), VALUE_LIST);
    const yaml_value *initial = yaml_member(map, "default");
    if (options->members.count < 2 || options->members.count > MAX_ITEMS)
        job_fail(work, DIAG_INVALID_VALUE, options->where, "a choice needs from 2 to %d options",
                 MAX_ITEMS);
    bool found = !initial;
    item->first_choice = (uint32_t)reader->out.asset.menu_choices.count;
    EACH(const yaml_value, option_text, options->members) {
        const kiln_menu_choice choice = {.text = read_text(reader, option_text)};
        BLOB_ADD(&reader->out, menu_choices, &choice, 1);
        item->max_value = (float)item->choice_count++;
        if (!found && string_equal_ignore_case(option_text->scalar, yaml_string(work, initial)))
            found = true, item->initial = item->max_value;
    }
    if (!found)
        job_fail(work, DIAG_INVALID_VALUE, initial->where, "\"%s\" is not one of the options",
                 initial->scalar);
}

// Reads the name of the setting that an item edits. Several items may edit one setting if they
// agree on its type, range and default.
static void read_setting(menu_reader *reader, const yaml_value *map, kiln_menu_item *item) {
    const yaml_value *name = yaml_required(reader->work, map, "setting");
    item->name = read_name(reader, name);
    uint32_t index = (uint32_t)reader->out.asset.menu_items.count;
    uint32_t first = hash_table_add_name(&reader->settings, name->scalar, index);
    const kiln_menu_item *other =
        first == index ? item : &reader->out.asset.menu_items.items[first];
    if (other->type != item->type || other->min_value != item->min_value ||
        other->max_value != item->max_value || other->step != item->step ||
        other->initial != item->initial)
        job_fail(reader->work, DIAG_INVALID_VALUE, name->where,
                 "an earlier item gives \"%s\" another type, range or default", name->scalar);
}

// Reads one item. The first key that is an item type gives its type, and that key's value is its
// text.
static kiln_menu_item read_item(menu_reader *reader, const yaml_value *map) {
    static const char *const keys[KILN_ITEM_TYPE_COUNT] = {
        "label|lines",
        "button|command|page|back|close|reset-bindings",
        "toggle|setting|default",
        "slider|setting|default|range|step|percent|volume",
        "choice|setting|default|options",
        "binding|action"};
    job *work = reader->work;
    kiln_menu_item item = {
        .type = KILN_NONE, .page = KILN_NONE, .lines = 1, .max_value = 1, .step = 1};
    EACH(const yaml_value, member, yaml_expect(work, map, VALUE_MAP)->members) {
        if (item.type != KILN_NONE) break;
        item.type = parse_choice(member->key, ITEM_TYPES);
        if (item.type != KILN_NONE) item.text = read_text(reader, member);
    }
    if (item.type == KILN_NONE)
        job_fail(work, DIAG_MISSING_KEY, map->where,
                 "an item needs one of the keys " ITEM_TYPES ", with its text");
    yaml_check_keys(work, map, keys[item.type]);
    switch (item.type) {
    case KILN_ITEM_LABEL:
        for (const char *at = kiln_string(&reader->out.asset, item.text); *at; at++)
            item.lines += *at == '\n' && item.lines < KILN_MAX_MENU_LINES;
        item.lines = (uint32_t)ceilf(
            yaml_float_or(work, map, "lines", 1, KILN_MAX_MENU_LINES, (float)item.lines));
        return item;
    case KILN_ITEM_BUTTON: read_button(reader, map, &item); return item;
    case KILN_ITEM_BINDING:
        item.name = read_name(reader, yaml_required(work, map, "action"));
        return item;
    case KILN_ITEM_TOGGLE: item.initial = yaml_bool_or(work, map, "default", false); break;
    case KILN_ITEM_SLIDER: read_slider(work, map, &item); break;
    default: read_choice(reader, map, &item); break;
    }
    read_setting(reader, map, &item);
    return item;
}

static void add_page(menu_reader *reader, const yaml_value *map) {
    job *work = reader->work;
    yaml_check_keys(work, map, "title|items|width|anchor|on-back");
    const yaml_value *items = yaml_expect(work, yaml_required(work, map, "items"), VALUE_LIST);
    const yaml_value *anchor = yaml_member(map, "anchor");
    kiln_menu_page page = {.name = blob_string(&reader->out, map->key),
                           .first_item = (uint32_t)reader->out.asset.menu_items.count,
                           .item_count = items->members.count,
                           .anchor = anchor ? yaml_pair(work, anchor) : (kiln_vec2){0.5f, 0.5f}};
    page.title = read_text(reader, yaml_member(map, "title"));
    page.back_command = read_name(reader, yaml_member(map, "on-back"));
    if (anchor && (fabsf(page.anchor.x - 0.5f) > 0.5f || fabsf(page.anchor.y - 0.5f) > 0.5f))
        job_fail(work, DIAG_INVALID_VALUE, anchor->where,
                 "an anchor lies between [0, 0] and [1, 1]");
    if (page.first_item + page.item_count > MAX_ITEMS)
        job_fail(work, DIAG_LIMIT_EXCEEDED, items->where, "a menu has at most %d items", MAX_ITEMS);
    bool has_fields = false;
    EACH(const yaml_value, member, items->members) {
        kiln_menu_item item = read_item(reader, member);
        has_fields |= item.type > KILN_ITEM_BUTTON;
        BLOB_ADD(&reader->out, menu_items, &item, 1);
    }
    float default_width =
        reader->out.asset.menu_style.items->text_size * (has_fields ? 28.0f : 19.0f);
    page.width = yaml_float_or(work, map, "width", 240, 6000, default_width);
    BLOB_ADD(&reader->out, menu_pages, &page, 1);
}

static blob cook_menu(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const yaml_value *root = yaml_read_definition(work, path, "menu", "style|pages");
    const yaml_value *pages = yaml_expect(work, yaml_required(work, root, "pages"), VALUE_MAP);
    if (!pages->members.count)
        job_fail(work, DIAG_INVALID_VALUE, pages->key_where, "a menu needs at least one page");
    string_list names = {0};
    EACH(const yaml_value, page, pages->members) {
        PUSH(work->memory, names, checked_name(work, page->key, page->key_where));
    }
    menu_reader reader = {work, blob_begin(work, KILN_KIND_MENU),
                          string_join(work->memory, names.items, names.count, "|"),
                          (hash_table){.memory = work->memory}};
    kiln_menu_style style = read_style(work, yaml_member(root, "style"));
    BLOB_ADD(&reader.out, menu_style, &style, 1);
    EACH(const yaml_value, page, pages->members) {
        add_page(&reader, page);
    }
    return reader.out;
}

const asset_kind MENU_KIND = {
    .name = "menu",
    .description = "a menu",
    .blob_kinds = {KILN_KIND_MENU},
    .suffixes = ".menu.yaml",
    // A menu has no textures, but release 0.1 accepted these options for it.
    .option_groups = {&TEXTURE_STORAGE_OPTIONS, &TEXTURE_OPTIONS},
    .excluded_options = IMAGE_ONLY_OPTIONS "|size|height",
    .cook = cook_menu,
    .report = report_menu,
};
