# Functions that run `kiln` at build time. In each, sources and the paths in OPTIONS start from the
# current source folder, and OUTPUT starts from the current binary folder. OUTPUT_VARIABLE receives
# the output's full path. TARGET is made to depend on the output; if there is no such target, it is
# made, as part of `all`.
#
# kiln_cook(SOURCE hero.fbx [OUTPUT hero.kiln] [CLIPS walk.fbx...] [OPTIONS --no-lods...]
#           [TARGET name] [OUTPUT_VARIABLE variable])
#
#   Cooks a source, and again whenever it, a file that it names, or the cooker changes. OUTPUT is by
#   default the source's name with .kiln added. If an earlier call has taken that, it is the source's
#   relative path with .kiln added.
#
# kiln_build(SOURCE art [OUTPUT cooked] [OPTIONS --profile release...] [TARGET name]
#            [OUTPUT_VARIABLE variable])
#
#   Runs `kiln build` in every build, which cooks what has changed. OUTPUT is `cooked` by default.
#
# kiln_pack([FROM cooked] OUTPUT game.kpak [OPTIONS --start hero.fbx...] [TARGET name]
#           [OUTPUT_VARIABLE variable])
#
#   Packs the OUTPUT of an earlier kiln_build, and again whenever that has changed.
#
# The cooker is KILN_COMMAND if that is set, or else the target kiln::kiln-command or kiln-command,
# or else the `kiln` on the PATH.

# So that Ninja and Make read the depfile alike, whatever the calling project asks for.
cmake_policy(PUSH)
cmake_policy(VERSION 3.25)

function(_kiln_find_cooker result)
    if(NOT KILN_COMMAND AND TARGET kiln::kiln-command)
        set(${result} kiln::kiln-command PARENT_SCOPE)
    elseif(NOT KILN_COMMAND AND TARGET kiln-command)
        set(${result} kiln-command PARENT_SCOPE)
    else()
        if(NOT KILN_COMMAND)
            find_program(KILN_COMMAND kiln REQUIRED)
        endif()
        set(${result} "${KILN_COMMAND}" PARENT_SCOPE)
    endif()
endfunction()

# Sets `result` to the full path of an output, and `result`_id to a hash of that.
function(_kiln_resolve_output result path)
    cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
    string(REGEX REPLACE "/$" "" path "${path}")
    string(SHA1 id "${path}")
    set(${result} "${path}" PARENT_SCOPE)
    set(${result}_id ${id} PARENT_SCOPE)
endfunction()

# Handles the caller's OUTPUT_VARIABLE, and makes its TARGET if that does not exist.
macro(_kiln_publish_output)
    if(DEFINED given_OUTPUT_VARIABLE)
        set(${given_OUTPUT_VARIABLE} "${output}" PARENT_SCOPE)
    endif()
    if(DEFINED given_TARGET AND NOT TARGET "${given_TARGET}")
        add_custom_target(${given_TARGET} ALL)
    endif()
endmacro()

# Sets `result` to the first default name for the blob of `source` that no other source has taken.
function(_kiln_choose_blob_name result source)
    cmake_path(GET source FILENAME name)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE relative)
    string(REPLACE "../" "__/" relative "${relative}")
    string(SHA1 source_id "${source}")
    foreach(candidate IN ITEMS "${name}" "${relative}" "${source_id}/${name}")
        # CMake allows no # in the name of an output.
        string(REPLACE "#" "_" candidate "${candidate}.kiln")
        _kiln_resolve_output(output "${candidate}")
        get_property(owner GLOBAL PROPERTY kiln_source_of_${output_id})
        set(${result} "${candidate}" PARENT_SCOPE)
        if(NOT owner OR owner STREQUAL source)
            break()
        endif()
    endforeach()
endfunction()

function(kiln_cook)
    cmake_parse_arguments(PARSE_ARGV 0 given "" "SOURCE;OUTPUT;TARGET;OUTPUT_VARIABLE"
        "CLIPS;OPTIONS")
    if(given_UNPARSED_ARGUMENTS OR NOT DEFINED given_SOURCE)
        message(FATAL_ERROR "usage: kiln_cook(SOURCE file [OUTPUT file] [CLIPS file...] "
            "[OPTIONS option...] [TARGET name] [OUTPUT_VARIABLE variable])")
    endif()
    _kiln_find_cooker(cooker)

    set(sources)
    foreach(source IN LISTS given_SOURCE given_CLIPS)
        cmake_path(ABSOLUTE_PATH source NORMALIZE)
        list(APPEND sources "${source}")
    endforeach()
    list(GET sources 0 main_source)
    if(NOT DEFINED given_OUTPUT)
        _kiln_choose_blob_name(given_OUTPUT "${main_source}")
    endif()
    _kiln_resolve_output(output "${given_OUTPUT}")
    set_property(GLOBAL PROPERTY kiln_source_of_${output_id} "${main_source}")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/kiln-${output_id}.d")

    add_custom_command(OUTPUT "${output}"
        COMMAND "${cooker}" cook ${sources} --output "${output}" --depfile "${depfile}" ${given_OPTIONS}
        DEPENDS "${cooker}" ${sources}
        DEPFILE "${depfile}"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        VERBATIM)

    _kiln_publish_output()
    if(DEFINED given_TARGET)
        target_sources(${given_TARGET} PRIVATE "${output}")
    endif()
endfunction()

function(kiln_build)
    cmake_parse_arguments(PARSE_ARGV 0 given "" "SOURCE;OUTPUT;TARGET;OUTPUT_VARIABLE" "OPTIONS")
    if(given_UNPARSED_ARGUMENTS OR NOT DEFINED given_SOURCE)
        message(FATAL_ERROR "usage: kiln_build(SOURCE folder [OUTPUT folder] [OPTIONS option...] "
            "[TARGET name] [OUTPUT_VARIABLE variable])")
    endif()
    _kiln_find_cooker(cooker)
    if(NOT DEFINED given_OUTPUT)
        set(given_OUTPUT cooked)
    endif()
    _kiln_resolve_output(output "${given_OUTPUT}")

    # The history changes whenever a blob does, so a pack depends on that.
    add_custom_target(kiln-build-${output_id}
        COMMAND "${cooker}" build "${given_SOURCE}" --output "${output}" ${given_OPTIONS}
        BYPRODUCTS "${output}/.kiln-build/history"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        COMMENT "Building the assets in ${given_SOURCE}"
        VERBATIM)

    _kiln_publish_output()
    if(DEFINED given_TARGET)
        add_dependencies(${given_TARGET} kiln-build-${output_id})
    endif()
endfunction()

function(kiln_pack)
    cmake_parse_arguments(PARSE_ARGV 0 given "" "FROM;OUTPUT;TARGET;OUTPUT_VARIABLE" "OPTIONS")
    if(given_UNPARSED_ARGUMENTS OR NOT DEFINED given_OUTPUT)
        message(FATAL_ERROR "usage: kiln_pack([FROM folder] OUTPUT file [OPTIONS option...] "
            "[TARGET name] [OUTPUT_VARIABLE variable])")
    endif()
    _kiln_find_cooker(cooker)
    if(NOT DEFINED given_FROM)
        set(given_FROM cooked)
    endif()
    _kiln_resolve_output(folder "${given_FROM}")
    if(NOT TARGET kiln-build-${folder_id})
        message(FATAL_ERROR "kiln_pack: no earlier kiln_build has the OUTPUT ${given_FROM}")
    endif()
    _kiln_resolve_output(output "${given_OUTPUT}")

    add_custom_command(OUTPUT "${output}"
        COMMAND "${cooker}" pack "${folder}" --output "${output}" ${given_OPTIONS}
        DEPENDS "${cooker}" kiln-build-${folder_id} "${folder}/.kiln-build/history"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        VERBATIM)

    _kiln_publish_output()
    if(DEFINED given_TARGET)
        target_sources(${given_TARGET} PRIVATE "${output}")
    endif()
endfunction()

cmake_policy(POP)
