// Recognises a humanoid by its joints' names. A name is split into words, and the last few words
// that are not a side or a filler say which part it is, so any prefix is allowed.
#include "pipeline/retarget/humanoid.h"

#include "pipeline/base/string.h"
#include "pipeline/base/yaml.h"

#include <string.h>

// Names that mean different joints in different conventions.
enum { NAMED_SHOULDER = PART_KIND_COUNT, NAMED_LEG, NAMED_FINGER, NAME_KIND_COUNT };

static const struct {
    const char *title, *spellings;
} NAMES[NAME_KIND_COUNT] = {
    [PART_HIPS] = {"hips", "hips|hip|pelvis"},
    [PART_SPINE] = {"spine", "spine|chest|upperchest|abdomen|waist|ribs"},
    [PART_NECK] = {"neck", "neck"},
    [PART_HEAD] = {"head", "head"},
    [PART_CLAVICLE] = {"clavicle", "clavicle|collar|collarbone|scapula"},
    [PART_UPPER_ARM] = {"upper arm", "upperarm|uparm|armupper|arm|shldr"},
    [PART_FOREARM] = {"forearm", "forearm|lowerarm|lowarm|loarm|armlower|elbow"},
    [PART_HAND] = {"hand", "hand|wrist"},
    [PART_THIGH] = {"thigh", "thigh|upleg|upperleg|legupper|hip"},
    [PART_SHIN] = {"shin", "shin|calf|lowerleg|lowleg|loleg|leglower|knee"},
    [PART_FOOT] = {"foot", "foot|ankle"},
    [PART_TOE] = {"toe", "toe|toes|toebase|ball"},
    [PART_THUMB] = {"thumb", "thumb|thumbmetacarpal|thumbfinger"},
    [PART_INDEX] = {"index finger", "index|indexfinger"},
    [PART_MIDDLE] = {"middle finger", "middle|mid|middlefinger"},
    [PART_RING] = {"ring finger", "ring|ringfinger"},
    [PART_LITTLE] = {"little finger", "little|pinky|littlefinger|pinkyfinger"},
    [NAMED_SHOULDER] = {NULL, "shoulder"},
    [NAMED_LEG] = {NULL, "leg"},
    [NAMED_FINGER] = {NULL, "finger"},
};

#define FILLER_WORDS "joint|jnt|jt|bone|bn|bind|c|m|x|proximal|intermediate|distal"
// These mark controls, and joints that are beside the main chain.
#define HELPER_WORDS "ik|fk|mch|vis|wgt|ctrl|pole|target|twist|roll|tweak|sec|adj|in"

enum { MAX_WORDS = 12, MAX_WORD_LENGTH = 24, MAX_FINGER_JOINTS = 3, MAX_TRUNK_JOINTS = 64 };

typedef struct joint_name {
    uint32_t kind; // an index into NAMES, or KILN_NONE
    int side;      // or -1
    bool is_rigify_deform;
} joint_name;

static bool is_upper(char letter) { return letter >= 'A' && letter <= 'Z'; }
static bool is_lower(char letter) { return letter >= 'a' && letter <= 'z'; }

// Copies the next run of letters in lower case, and returns its end. A capital starts a new word,
// as in "LeftUpLeg" and "LThigh".
static const char *read_word(const char *at, char word[MAX_WORD_LENGTH]) {
    while (*at && !is_upper(*at) && !is_lower(*at)) at++;
    size_t length = 0;
    for (; is_upper(*at) || is_lower(*at); at++) {
        if (length && is_upper(*at) && (is_lower(at[-1]) || is_lower(at[1]))) break;
        if (length + 1 < MAX_WORD_LENGTH) word[length++] = ascii_lower(*at);
    }
    word[length] = '\0';
    return at;
}

static bool is_among(const char *word, const char *choices) {
    return parse_choice(word, choices) != KILN_NONE;
}

static uint32_t find_kind(const char *words, int side) {
    uint32_t end = side < 0 ? PART_CLAVICLE : NAME_KIND_COUNT;
    for (uint32_t kind = side < 0 ? 0 : PART_CLAVICLE; kind < end; kind++)
        if (is_among(words, NAMES[kind].spellings)) return kind;
    return KILN_NONE;
}

static joint_name parse_joint_name(const char *name) {
    joint_name result = {KILN_NONE, -1, false};
    const char *colon = strrchr(name, ':'), *number = "";
    char joined[MAX_WORDS * MAX_WORD_LENGTH] = "", word[MAX_WORD_LENGTH];
    size_t starts[MAX_WORDS], count = 0, length = 0;
    for (const char *at = read_word(colon ? colon : name, word); *word; at = read_word(at, word)) {
        if (count == MAX_WORDS || is_among(word, HELPER_WORDS)) return result;
        result.is_rigify_deform |= string_equal(word, "def");
        if (is_among(word, "l|left|r|right")) {
            result.side = *word == 'l' ? SIDE_LEFT : SIDE_RIGHT;
        } else if (!is_among(word, FILLER_WORDS)) {
            starts[count++] = length;
            memcpy(joined + length, word, strlen(word) + 1);
            length += strlen(word);
            number = at;
        }
    }
    for (size_t i = 0; i < count && result.kind == KILN_NONE; i++)
        result.kind = find_kind(joined + starts[i], result.side);
    // Biped numbers its fingers: Finger0, Finger01 and Finger02 are the thumb.
    if (result.kind == NAMED_FINGER)
        result.kind =
            *number >= '0' && *number <= '4' ? PART_THUMB + (uint32_t)(*number - '0') : KILN_NONE;
    return result;
}

// For each side and kind of name, the nodes that have it. The trunk is on the left side.
typedef index_list named_nodes[2][NAME_KIND_COUNT];

static void collect_names(arena *memory, const rig *skeleton, named_nodes named) {
    joint_name *names = ALLOC(memory, joint_name, skeleton->count);
    bool is_rigify = false, has_joints = false;
    for (uint32_t i = 0; i < skeleton->count; i++) {
        names[i] = parse_joint_name(rig_name(skeleton, i));
        is_rigify |= names[i].is_rigify_deform && names[i].kind == PART_THIGH;
        has_joints |= skeleton->nodes[i].is_joint;
    }
    for (uint32_t i = 0; i < skeleton->count; i++) {
        // Rigify has each joint three times or more, and only the DEF- ones move the skin.
        if (names[i].kind == KILN_NONE || (is_rigify && !names[i].is_rigify_deform)) continue;
        if (has_joints && !skeleton->nodes[i].is_joint && skeleton->nodes[i].has_mesh) continue;
        PUSH(memory, named[names[i].side == SIDE_RIGHT][names[i].kind], i);
    }
}

// Returns the highest of the nodes, but prefers a weighted one in another branch of the hierarchy.
static uint32_t choose_joint(const rig *skeleton, index_list nodes) {
    if (nodes.count == 0) return KILN_NONE;
    EACH(const uint32_t, node, nodes) {
        if (skeleton->nodes[*node].is_weighted)
            return rig_is_ancestor(skeleton, nodes.items[0], *node) ? nodes.items[0] : *node;
    }
    return nodes.items[0];
}

static void set_limbs(arena *memory, humanoid *body, const rig *skeleton, index_list *named,
                      int side) {
    // Mixamo's "Shoulder" and "Leg" are the clavicle and the shin. Beside "elbow" and "knee", they
    // are the upper arm and the thigh.
    body_part shoulder = named[PART_UPPER_ARM].count ? PART_CLAVICLE : PART_UPPER_ARM,
              leg = named[PART_THIGH].count ? PART_SHIN : PART_THIGH;
    if (named[shoulder].count == 0) named[shoulder] = named[NAMED_SHOULDER];
    if (named[leg].count == 0) named[leg] = named[NAMED_LEG];
    for (body_part kind = PART_CLAVICLE; kind < PART_KIND_COUNT; kind++) {
        index_list *joints = &body->parts[part_on_side(kind, side)];
        uint32_t first = choose_joint(skeleton, named[kind]);
        if (first == KILN_NONE) continue;
        PUSH(memory, *joints, first);
        EACH(const uint32_t, node, named[kind]) {
            if (kind >= PART_THUMB && joints->count < MAX_FINGER_JOINTS &&
                rig_is_ancestor(skeleton, LAST(*joints), *node))
                PUSH(memory, *joints, *node);
        }
    }
}

index_list list_trunk_joints(arena *memory, const rig *skeleton, uint32_t hips, uint32_t last) {
    index_list upwards = {0}, trunk = {0};
    for (uint32_t at = skeleton->nodes[last].parent;
         at != KILN_NONE && at != hips && !rig_is_ancestor(skeleton, at, hips);
         at = skeleton->nodes[at].parent)
        if (!(skeleton->file->nodes.items[at].flags & KILN_NODE_HELPER) &&
            !strstr(rig_name(skeleton, at), "$AssimpFbx$"))
            PUSH(memory, upwards, at);
    while (upwards.count) PUSH(memory, trunk, upwards.items[--upwards.count]);
    return trunk;
}

void humanoid_set_trunk(arena *memory, humanoid *body, const rig *skeleton, index_list trunk,
                        uint32_t first_neck) {
    uint32_t hips = humanoid_joint(body, PART_HIPS, 0);
    vec3 to_shoulders = vec3_lerp(
        rig_vector(skeleton, hips, humanoid_joint(body, PART_UPPER_ARM, SIDE_LEFT)),
        rig_vector(skeleton, hips, humanoid_joint(body, PART_UPPER_ARM, SIDE_RIGHT)), 0.5);
    body_part part = PART_SPINE;
    EACH(const uint32_t, joint, trunk) {
        bool is_above_shoulders = vec3_dot(rig_vector(skeleton, hips, *joint), to_shoulders) >
                                  0.97 * vec3_dot(to_shoulders, to_shoulders);
        if (first_neck == KILN_NONE ? is_above_shoulders : *joint == first_neck) part = PART_NECK;
        PUSH(memory, body->parts[part], *joint);
    }
}

// Returns the joints that are named as spine or neck, nearest to `origin` first.
static index_list sort_named_trunk(arena *memory, const rig *skeleton, const index_list *named,
                                   vec3 origin) {
    index_list sorted = {0};
    for (body_part kind = PART_SPINE; kind <= PART_NECK; kind++)
        for (uint32_t i = 0; i < named[kind].count && i < MAX_TRUNK_JOINTS; i++) {
            uint32_t joint = named[kind].items[i], at = sorted.count;
            double distance = vec3_distance(origin, rig_position(skeleton, joint));
            PUSH(memory, sorted, joint);
            for (; at > 0 && !rig_is_ancestor(skeleton, sorted.items[at - 1], joint) &&
                   vec3_distance(origin, rig_position(skeleton, sorted.items[at - 1])) > distance;
                 at--)
                sorted.items[at] = sorted.items[at - 1];
            sorted.items[at] = joint;
        }
    return sorted;
}

humanoid find_humanoid_by_names(arena *memory, const rig *skeleton) {
    named_nodes named = {0};
    humanoid body = {0};
    collect_names(memory, skeleton, named);
    for (int side = 0; side < 2; side++) set_limbs(memory, &body, skeleton, named[side], side);
    uint32_t left = humanoid_joint(&body, PART_THIGH, SIDE_LEFT),
             right = humanoid_joint(&body, PART_THIGH, SIDE_RIGHT);
    if (left == KILN_NONE || right == KILN_NONE) return body;

    vec3 pelvis = vec3_lerp(rig_position(skeleton, left), rig_position(skeleton, right), 0.5);
    index_list trunk = sort_named_trunk(memory, skeleton, named[0], pelvis);
    uint32_t hips = choose_joint(skeleton, named[0][PART_HIPS]),
             head = choose_joint(skeleton, named[0][PART_HEAD]);
    // Rigify calls everything from the hips to the head "spine".
    if (hips == KILN_NONE && trunk.count) {
        hips = *trunk.items++;
        trunk.count--;
    }
    if (hips == KILN_NONE) return body;
    PUSH(memory, body.parts[PART_HIPS], hips);
    if (!humanoid_is_complete(&body)) return body;

    if (head != KILN_NONE) {
        index_list ancestors = list_trunk_joints(memory, skeleton, hips, head);
        bool is_connected = true;
        EACH(const uint32_t, joint, trunk) is_connected &= rig_is_ancestor(skeleton, *joint, head);
        if (is_connected || (rig_is_ancestor(skeleton, hips, head) && ancestors.count))
            trunk = ancestors;
    }
    humanoid_set_trunk(memory, &body, skeleton, trunk, choose_joint(skeleton, named[0][PART_NECK]));
    if (head == KILN_NONE && body.parts[PART_NECK].count && named[0][PART_NECK].count == 0)
        head = body.parts[PART_NECK].items[--body.parts[PART_NECK].count];
    if (head != KILN_NONE) PUSH(memory, body.parts[PART_HEAD], head);
    return body;
}

bool humanoid_is_complete(const humanoid *body) {
    for (uint32_t part = 0; part < PART_COUNT; part++)
        if (part_is_required(part) && body->parts[part].count == 0) return false;
    return true;
}

const char *part_name(arena *memory, uint32_t part) {
    if (part < PART_CLAVICLE) return NAMES[part].title;
    return string_format(memory, "%s %s", part_side(part) == SIDE_LEFT ? "left" : "right",
                         NAMES[part_kind(part)].title);
}
