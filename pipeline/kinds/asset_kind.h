// The descriptor of an asset kind: all that the rest of the pipeline knows about models, images,
// fonts and so on. To add a kind, define one of these and add a row to cook/kind_table.c.
#ifndef PIPELINE_ASSET_KIND_H
#define PIPELINE_ASSET_KIND_H

#include "pipeline/import/import.h"
#include "pipeline/options/settings.h"
#include "pipeline/report/report.h"
#include "pipeline/texture/texture.h"
#include "pipeline/write/blob.h"

// Lets an asset refer to the textures and assets that it uses, in place of embedding them.
typedef struct asset_sharing {
    // Returns the name of the asset that holds the texture, and fills in `record`. Returns NULL if
    // the texture must be embedded. The callback itself may be NULL.
    const char *(*share_texture)(job *work, void *context, const texture_request *request,
                                 kiln_texture *record);
    // Returns the name of the asset that `path` cooks to, or NULL if it must be embedded. It either
    // opens that asset's blob in `cooked`, or leaves `cooked` zeroed for the caller to cook it.
    const char *(*share_asset)(job *work, void *context, const char *path, kiln_asset *cooked);
    void *context;
} asset_sharing;

// What to cook, and how.
typedef struct cook_request {
    string_list sources;          // the main source, and then any extra ones
    setting_list settings;        // for options of every kind; later ones win
    bool has_named_sources;       // the command line named extra sources
    const asset_sharing *sharing; // NULL to embed everything
    const char *output;           // a cook may write help for the user beside it; may be NULL
    // Cooks another asset of any kind. `cook` fills it in, for kinds whose assets contain others.
    kiln_asset (*cook_asset)(job *work, const struct cook_request *request);
} cook_request;

// What a kind does with sources after the first.
typedef enum extra_sources {
    EXTRA_SOURCES_NONE,
    // Any number, as a model's clips are. The command line adds to those of the sidecar.
    EXTRA_SOURCES_APPEND,
    // A fixed set of the same kind, as a cubemap's faces are. The command line replaces those of
    // the sidecar.
    EXTRA_SOURCES_REPLACE,
} extra_sources;

// A file format that `kiln export` writes. It is chosen by the extension of the output.
typedef struct export_format {
    const char *extensions;      // separated by "|"
    const char *description;     // what the output is, with its article: "a model"
    const option_group *options; // may be NULL
    // Returns a message if the settings contradict each other, or else NULL. It may be NULL itself.
    const char *(*check_usage)(arena *memory, setting_list settings);
    // Fails the job if the blob holds nothing that the format can store.
    void (*write)(job *work, const kiln_asset *asset, setting_list settings, const char *path);
} export_format;

enum { MAX_BLOB_KINDS = 2, MAX_OPTION_GROUPS = 4, MAX_EXPORT_FORMATS = 2 };

// Only `name`, `description`, `suffixes`, `blob_kinds` and `cook` are required.
typedef struct asset_kind {
    const char *name;
    const char *description;             // with its article, for messages: "an image"
    uint32_t blob_kinds[MAX_BLOB_KINDS]; // the kiln_kind of each blob that it can cook to

    // How the names of its sources end, separated by "|". Letter case is ignored.
    const char *suffixes;
    // The same for files that a build usually cooks as part of another source, such as md5 clips.
    const char *companion_suffixes;
    // Recognises further sources by name, or by `content` if that is not empty. Release 0.1 ignored
    // these files in a tree, so a build that cannot cook one skips it with a warning.
    bool (*recognize)(const char *path, bytes content);
    extra_sources extra_sources;

    const option_group *option_groups[MAX_OPTION_GROUPS];
    bool forwards_options;        // it passes the options of other kinds on to what it contains
    const char *excluded_options; // those that have no effect on it, separated by "|"
    // Returns a message if the command line asks for something that can have no effect, or NULL.
    const char *(*check_usage)(arena *memory, const cook_request *request);

    blob (*cook)(job *work, const cook_request *request);

    // Checks a blob's custom sections, and fails the job if they are malformed. libkiln has already
    // validated the sections that it knows. This runs before `report` and before any export.
    void (*validate)(job *work, const kiln_asset *asset);
    // Adds what a blob holds to the output of `kiln inspect`.
    void (*report)(const kiln_asset *asset, json_t *report);
    // Describes a source without cooking it. `tree` gets the file's own structure, as far as it was
    // read, even if the job fails. Without this callback, `kiln inspect` cooks the source.
    json_t *(*report_source)(job *work, const cook_request *request, source_tree *tree);
    export_format export_formats[MAX_EXPORT_FORMATS];
} asset_kind;

#endif
