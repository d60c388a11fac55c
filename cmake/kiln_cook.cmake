# kiln_cook(SOURCE hero.fbx [OUTPUT hero.kiln] [CLIPS walk.fbx...] [OPTIONS --no-lods...]
#           [TARGET name])
#
# Cooks a source at build time, and again whenever it, a file that it names, or the cooker changes.
# Sources and the paths in OPTIONS start from the current source folder. OUTPUT starts from the
# current binary folder, and is by default the source's name with .kiln added. TARGET is made to
# depend on the blob; if there is no such target, it is made, as part of `all`.
#
# The cooker is KILN_COMMAND if that is set, or else the target kiln::kiln-command or kiln-command,
# or else the `kiln` on the PATH.

# So that Ninja and Make read the depfile alike, whatever the calling project asks for.
cmake_policy(PUSH)
cmake_policy(VERSION 3.25)

function(kiln_cook)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "SOURCE;OUTPUT;TARGET" "CLIPS;OPTIONS")
    if(arg_UNPARSED_ARGUMENTS OR NOT DEFINED arg_SOURCE)
        message(FATAL_ERROR "usage: kiln_cook(SOURCE file [OUTPUT file] [CLIPS file...] "
            "[OPTIONS option...] [TARGET name])")
    endif()

    if(KILN_COMMAND)
        set(cooker "${KILN_COMMAND}")
    elseif(TARGET kiln::kiln-command)
        set(cooker kiln::kiln-command)
    elseif(TARGET kiln-command)
        set(cooker kiln-command)
    else()
        find_program(KILN_COMMAND kiln REQUIRED)
        set(cooker "${KILN_COMMAND}")
    endif()

    set(sources)
    foreach(source IN LISTS arg_SOURCE arg_CLIPS)
        cmake_path(ABSOLUTE_PATH source NORMALIZE)
        list(APPEND sources "${source}")
    endforeach()
    cmake_path(GET arg_SOURCE FILENAME name)
    if(NOT DEFINED arg_OUTPUT)
        # CMake allows no # in the name of an output.
        string(REPLACE "#" "_" arg_OUTPUT "${name}.kiln")
    endif()
    cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE
        OUTPUT_VARIABLE output)
    string(SHA1 depfile "${output}")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/kiln-${depfile}.d")

    add_custom_command(OUTPUT "${output}"
        COMMAND "${cooker}" cook ${sources} --output "${output}" --depfile "${depfile}" ${arg_OPTIONS}
        DEPENDS "${cooker}" ${sources}
        DEPFILE "${depfile}"
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        VERBATIM)

    if(NOT DEFINED arg_TARGET)
        return()
    endif()
    if(NOT TARGET ${arg_TARGET})
        add_custom_target(${arg_TARGET} ALL)
    endif()
    target_sources(${arg_TARGET} PRIVATE "${output}")
endfunction()

cmake_policy(POP)
