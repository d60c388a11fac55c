# libkiln uses xxHash's header alone. It is copied, so that a cross build sees no other host header.
find_file(XXHASH_HEADER xxhash.h HINTS /usr/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
configure_file(${XXHASH_HEADER} xxhash/xxhash.h COPYONLY)

file(GLOB core_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/formats/*.c core/*.c core/*/*.c)
list(FILTER core_sources EXCLUDE REGEX "/os_[a-z]+\\.c$")
kiln_library(kiln SUMMARY "Opens, poses and queries Kiln's blobs"
    SOURCES ${core_sources} core/os_$<IF:$<PLATFORM_ID:Windows>,windows,posix>.c)
target_include_directories(kiln SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/xxhash)
target_compile_definitions(kiln PRIVATE _POSIX_C_SOURCE=200809L)
# Most of it gains only size from -O3. These have the loops that gain speed.
set(size_optimized_sources ${core_sources})
list(FILTER size_optimized_sources EXCLUDE REGEX "(_avx2|/ray|/largest|/pose|/track|/mesh)\\.c$")
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT KILN_SANITIZE)
    set_source_files_properties(${size_optimized_sources} PROPERTIES COMPILE_OPTIONS -O2)
endif()

# libkiln-pack. It is apart so that a game with no packs links neither zstd nor meshoptimizer.
if(KILN_PACKS OR KILN_PIPELINE OR KILN_PLAYER)
    pkg_check_modules(ZSTD REQUIRED libzstd)
    # It has no pkg-config file.
    find_library(MESHOPTIMIZER_LINK_LIBRARIES meshoptimizer REQUIRED)
    set(MESHOPTIMIZER_LIBRARIES meshoptimizer)
    file(GLOB pack_sources CONFIGURE_DEPENDS pack/*.c)
    kiln_library(kiln-pack SUMMARY "Loads Kiln's assets by name, from packs and folders"
        SOURCES ${pack_sources} USES kiln PACKAGES ZSTD MESHOPTIMIZER)
endif()

if(KILN_PIPELINE OR KILN_PLAYER)
    add_subdirectory(shaders)
endif()

if(NOT KILN_PLAYER)
    return()
endif()

pkg_check_modules(CGLM REQUIRED cglm)

# GLAD is a Debian Python package, which another Python on the PATH cannot see.
find_program(GLAD_PYTHON python3 HINTS /usr/bin REQUIRED)
set(glad ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
    COMMAND ${GLAD_PYTHON} -m glad --quiet --reproducible --merge --api gl:core=3.3,gles2=3.0
        --out-path ${glad}
        --extensions GL_KHR_debug,GL_EXT_texture_filter_anisotropic,GL_ARB_clip_control,GL_ARB_sample_shading,GL_ARB_ES3_compatibility,GL_ARB_transform_feedback2
        c --mx)
set_source_files_properties(${glad}/src/gl.c PROPERTIES COMPILE_OPTIONS -w)

# libkiln-render. It uses cglm's headers alone, and finds GL at run time.
file(GLOB render_sources CONFIGURE_DEPENDS device/*.c render/*.c)
kiln_library(kiln-render SUMMARY "Draws Kiln's assets with OpenGL 3.3"
    SOURCES ${render_sources} ${glad}/src/gl.c OBJECTS kiln-shaders USES kiln)
target_include_directories(kiln-render PRIVATE ${CGLM_INCLUDE_DIRS})
target_include_directories(kiln-render SYSTEM PUBLIC $<BUILD_INTERFACE:${glad}/include>)

file(GLOB stage_sources CONFIGURE_DEPENDS stage/*.c)
kiln_library(kiln-stage SUMMARY "Plays Kiln's scenes" SOURCES ${stage_sources} USES kiln-render)

add_subdirectory(platform)
add_subdirectory(interface)
add_subdirectory(window)

file(GLOB player_sources CONFIGURE_DEPENDS player/*.c)
add_executable(kiln-play ${player_sources})
target_link_libraries(kiln-play PRIVATE kiln-pack kiln-stage kiln-window)
target_include_directories(kiln-play PRIVATE ${PROJECT_SOURCE_DIR})
