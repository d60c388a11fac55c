// The table of diagnostic codes: CODE(enumerator, name, what it means). It has no include guard,
// because each user defines CODE to take what it needs from the rows.
//
// Tools and `--allow` rely on the names, so a name that has been released never changes. One code
// stands for one cause with one remedy, whichever format or command reports it.

// clang-format off

// Files and the system
CODE(FILE_NOT_FOUND, "file-not-found", "A source, or a file that it names, does not exist.")
CODE(CANNOT_READ, "cannot-read", "The system refused to read a file or a folder.")
CODE(CANNOT_WRITE, "cannot-write", "The system refused to write an output.")
CODE(OUT_OF_MEMORY, "out-of-memory", "The work needs more memory than it can get.")
CODE(CRASHED, "crashed", "A reader crashed, which usually means that its input is malformed.")
CODE(CANCELLED, "cancelled", "The user or the host program cancelled the work.")
CODE(CANNOT_RUN, "cannot-run", "Another program or a worker process could not be started.")
CODE(PROGRAM_OUTPUT, "program-output", "Another program or a worker process wrote this text to its standard error.")
CODE(FILE_EXISTS, "file-exists", "An output would replace a file that Kiln must not overwrite.")
CODE(OUTPUT_IS_SOURCE, "output-is-source", "An output would overwrite a source.")
CODE(LFS_POINTER, "lfs-pointer", "The file is a Git LFS pointer whose content has not been fetched.")
CODE(INTERNAL_ERROR, "internal-error", "Kiln has a bug. Please report it with the file.")

// Any source
CODE(UNKNOWN_FORMAT, "unknown-format", "The file is not in a format that Kiln reads.")
CODE(SYNTAX_ERROR, "syntax-error", "The text of the file breaks the grammar of its format.")
CODE(TRUNCATED_FILE, "truncated-file", "The file ends before its data does.")
CODE(INVALID_DATA, "invalid-data", "The file holds a count, an index or a value that its format does not allow.")
CODE(UNSUPPORTED_FEATURE, "unsupported-feature", "The file needs a version or a feature of its format that Kiln cannot read.")
CODE(IGNORED_FEATURE, "ignored-feature", "The file uses a feature that Kiln leaves out of the result.")
CODE(APPROXIMATED_FEATURE, "approximated-feature", "The file uses a feature that Kiln replaces with a simpler one.")
CODE(BROKEN_REFERENCE, "broken-reference", "The file refers to an object that it does not define.")
CODE(LIMIT_EXCEEDED, "limit-exceeded", "A size or a count is above one of Kiln's limits.")
CODE(EMPTY_SOURCE, "empty-source", "The file holds nothing that can be cooked.")
CODE(GUESSED_ENCODING, "guessed-encoding", "Text is not Unicode, and was read as Windows-1252.")
CODE(DECIMAL_COMMA, "decimal-comma", "Numbers have decimal commas, which were read as decimal points.")

// Options and YAML files
CODE(WRONG_USAGE, "wrong-usage", "The command line is wrong.")
CODE(WRONG_SOURCE_COUNT, "wrong-source-count", "An asset was given a number of sources that its kind cannot use.")
CODE(UNKNOWN_KEY, "unknown-key", "A YAML file has a key that means nothing in that place.")
CODE(MISSING_KEY, "missing-key", "A YAML file lacks a key that it needs.")
CODE(CONFLICTING_KEYS, "conflicting-keys", "A YAML file gives a key twice, or two keys that exclude each other.")
CODE(INVALID_VALUE, "invalid-value", "A setting has a value of the wrong type, or outside its range.")
CODE(UNKNOWN_NAME, "unknown-name", "A setting names a node, a clip, a material or another item that does not exist.")
CODE(DUPLICATE_NAME, "duplicate-name", "Two items have a name that should be unique.")

// Meshes and collision
CODE(DEGENERATE_TRIANGLES, "degenerate-triangles", "Triangles with no area were left out.")
CODE(EMPTY_MESH, "empty-mesh", "A mesh has no face with any area, and was left out.")
CODE(MISSING_UV_SET, "missing-uv-set", "A material uses a UV set that its mesh does not have.")
CODE(FLAT_HULL, "flat-hull", "A convex collision proxy is flat, so it has no hull.")
CODE(UNMATCHED_COLLISION_PROXY, "unmatched-collision-proxy", "A collision proxy is named after a mesh that does not exist.")
CODE(INVALID_NORMALS, "invalid-normals", "Normals that are zero or not finite were regenerated.")
CODE(INVALID_UVS, "invalid-uvs", "Texture coordinates that are not finite were set to zero.")
CODE(POINTS_AND_LINES, "points-and-lines", "A mesh has points or lines, which were left out.")
CODE(INVALID_WEIGHTS, "invalid-weights", "The skin weights of a vertex do not agree with its bind pose.")
CODE(FAR_FROM_ORIGIN, "far-from-origin", "A model is so far from the origin that floats cannot hold its vertices precisely.")
CODE(TOO_MANY_INFLUENCES, "too-many-influences", "Vertices have more joints than Kiln stores, so their smallest weights were dropped.")

// Animation
CODE(SHEAR_DROPPED, "shear-dropped", "An animated node has shear, which Kiln cannot store.")
CODE(NO_CLIPS, "no-clips", "A file that should add clips has none.")
CODE(CLIP_RENAMED, "clip-renamed", "Two clips have the same name, so one was renamed.")
CODE(UNMATCHED_TRACKS, "unmatched-tracks", "A clip animates nodes or morphs that the model lacks.")
CODE(CLIP_ERROR_EXCEEDED, "clip-error-exceeded", "Float precision keeps a compressed clip from meeting the allowed error.")
CODE(SKELETON_MISMATCH, "skeleton-mismatch", "A clip was made for a different skeleton.")
CODE(CLIP_RETARGETED, "clip-retargeted", "A clip was made for other proportions or other joints, and was adapted to the model's.")
CODE(NO_REST_POSE, "no-rest-pose", "A clip file for another skeleton has no rest pose to retarget it from.")
CODE(CLIP_DISTORTS_MODEL, "clip-distorts-model", "A clip from another file changes the model's bone lengths or its size.")
CODE(CLIP_SKIPPED, "clip-skipped", "A clip file beside an md5 mesh could not be read, and was left out.")

// Materials
CODE(MISSING_TEXTURE, "missing-texture", "A material names an image that cannot be found.")
CODE(GUESSED_TEXTURE, "guessed-texture", "A texture was found only in a folder that may be unrelated to its model.")
CODE(TEXTURE_SET_USED, "texture-set-used", "A material got further maps from the files beside its colour map.")
CODE(SHADER_ERROR, "shader-error", "A material's shader does not compile.")

// Images
CODE(INVALID_IMAGE_SIZE, "invalid-image-size", "An image has a size or a shape that does not suit its use.")
CODE(INVALID_TEXELS, "invalid-texels", "A float image has NaN, infinite or negative values, which were replaced.")
CODE(HDR_CLIPPED, "hdr-clipped", "An image has values above 1, which the chosen texel format clips.")
CODE(ALPHA_LOST, "alpha-lost", "The chosen texel format drops an image's alpha, or keeps only one bit of it.")
CODE(UNDECLARED_ALPHA, "undeclared-alpha", "An image has a fourth channel that its header does not declare as alpha, so it was dropped.")
CODE(IGNORED_COLOR_SPACE, "ignored-color-space", "A colour map declares a colour space that Kiln does not convert to sRGB.")
CODE(OUT_OF_GAMUT, "out-of-gamut", "Colours outside the sRGB gamut were clipped when an ICC profile was applied.")
CODE(IMAGE_ORIENTATION, "image-orientation", "An image has an orientation tag, which some programs apply and others ignore.")
CODE(NORMAL_MAP_GREEN, "normal-map-green", "The green channel of a normal map seems to be inverted.")
CODE(CUBEMAP_AS_2D, "cubemap-as-2d", "A cubemap was given where a 2D texture is needed, so only one face is used.")

// Scenes, terrain, effects, menus, fonts and sounds
CODE(PREFAB_CYCLE, "prefab-cycle", "A prefab contains itself, directly or through other prefabs.")
CODE(LINKED_ASSET_FAILED, "linked-asset-failed", "An asset that a scene uses failed to cook. An earlier error says why.")
CODE(WRONG_ASSET_KIND, "wrong-asset-kind", "An asset is not of the kind that its use needs.")
CODE(SCATTER_INCOMPLETE, "scatter-incomplete", "Too little of a scatter's area passes its filters to place every instance.")
CODE(HEIGHTMAP_NOT_GREY, "heightmap-not-grey", "A heightmap has colour, so its luminance was used as the height.")
CODE(TERRAIN_RANGE_IGNORED, "terrain-range-ignored", "A terrain layer's slope or elevation range has no effect.")
CODE(TERRAIN_LAYER_HIDDEN, "terrain-layer-hidden", "A terrain layer completely covers the layers before it.")
CODE(SOUND_TOO_LOUD, "sound-too-loud", "A sound peaks well above full scale, so its volume was reduced.")
CODE(INVALID_SOUND_LOOP, "invalid-sound-loop", "A sound's loop points lie outside it, so the whole sound loops.")
CODE(MISSING_CHARACTERS, "missing-characters", "A font lacks characters that were asked for.")
CODE(CHARACTERS_DROPPED, "characters-dropped", "A font has more characters than Kiln cooks by default, so some were left out.")

// Blobs and packs
CODE(INVALID_BLOB, "invalid-blob", "A blob or a pack is damaged, or needs a later release.")
CODE(NOTHING_TO_PACK, "nothing-to-pack", "The folder has no blobs, or none that match the patterns.")
CODE(TEXTURE_NOT_PACKED, "texture-not-packed", "A blob refers to a texture that is not in the pack.")
CODE(INCOMPLETE_BUILD, "incomplete-build", "The last build of the folder failed or was interrupted, so a pack would lack assets or hold old ones.")
CODE(MISSING_BLOB, "missing-blob", "A blob that the last build wrote has been deleted.")
CODE(FILE_CHANGED, "file-changed", "A file changed while Kiln was reading it.")
CODE(NOT_IN_BLOB, "not-in-blob", "The blob does not have the LOD, the mip level or the mesh that was asked for.")

// Builds
CODE(INVALID_DEPFILE_PATH, "invalid-depfile-path", "A file's name has a line break, which a depfile cannot hold.")
CODE(CASE_COLLISION, "case-collision", "Two file names differ only in letter case.")
CODE(MISNAMED_SETTINGS, "misnamed-settings", "A file looks like kiln.yaml or a sidecar, but its name is wrong, so it is not read.")
CODE(UNREADABLE_SOURCE, "unreadable-source", "A file looks like art, but is in a format that Kiln does not read.")
CODE(DEAD_LINK, "dead-link", "A link in the tree leads nowhere.")
CODE(UNMOUNTED_FOLDER, "unmounted-folder", "A folder that held assets has been replaced by an empty one, as when a share is not mounted.")
CODE(UNUSED_SIDECAR, "unused-sidecar", "A sidecar has no source beside it.")
CODE(UNMATCHED_PATTERN, "unmatched-pattern", "A pattern in kiln.yaml or in a sidecar matches no file.")
CODE(SKIPPED_LINK, "skipped-link", "A link to a folder is not followed, because it makes a loop or the folder was already scanned.")
CODE(INVALID_ASSET_NAME, "invalid-asset-name", "The path of a source is too long for an asset's name, or has a backslash.")
CODE(DEPENDENCY_FAILED, "dependency-failed", "An asset cannot be cooked because another asset that it uses has an error.")
CODE(WORKER_KILLED, "worker-killed", "A worker process was killed from outside, often because the machine ran out of memory.")
CODE(TIME_LIMIT, "time-limit", "Cooking an asset took longer than the time limit.")
CODE(MEMORY_LIMIT, "memory-limit", "Cooking an asset took more memory than the memory limit.")
CODE(CACHE_DAMAGED, "cache-damaged", "Entries of the cache were damaged, so their assets were cooked again.")
CODE(CACHE_NOT_WRITABLE, "cache-not-writable", "Results could not be stored in the cache.")
CODE(CACHE_UNAVAILABLE, "cache-unavailable", "The cache server is absent or slow, or refused a request.")
CODE(HISTORY_DAMAGED, "history-damaged", "The history of the last build cannot be read, so every asset is checked again.")
CODE(WAITING_FOR_LOCK, "waiting-for-lock", "Another build is using the output folder, and this one waits for it.")
CODE(SLURM_FAILED, "slurm-failed", "Slurm rejected the job, or does not respond.")
CODE(SHARD_LOST, "shard-lost", "A Slurm shard ended without writing its report.")
CODE(COOKER_MISMATCH, "cooker-mismatch", "A Slurm node has different libraries, so its results cannot be used.")

// clang-format on
