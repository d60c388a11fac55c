pkg_check_modules(XXHASH REQUIRED libxxhash)

# libkiln. It uses xxHash's header alone, and links nothing but the C library.
file(GLOB core_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/formats/*.c core/*.c core/*/*.c)
add_library(kiln ${core_sources})
target_include_directories(kiln
    PUBLIC include ${PROJECT_SOURCE_DIR}/formats/include
    PRIVATE ${PROJECT_SOURCE_DIR} ${XXHASH_INCLUDE_DIRS})
target_link_libraries(kiln PUBLIC m)
target_compile_definitions(kiln PRIVATE _POSIX_C_SOURCE=200809L)
# Most of it gains only size from -O3. These have the loops that gain speed.
set(unhurried_sources ${core_sources})
list(FILTER unhurried_sources EXCLUDE REGEX "(_avx2|/ray|/largest|/pose|/track|/mesh)\\.c$")
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT KILN_SANITIZE)
    set_source_files_properties(${unhurried_sources} PROPERTIES COMPILE_OPTIONS -O2)
endif()

# libkiln-pack. It is apart so that a game with no packs links neither zstd nor meshoptimizer.
if(KILN_PACKS OR KILN_PIPELINE OR KILN_PLAYER)
    pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)
    find_library(MESHOPTIMIZER meshoptimizer REQUIRED)
    file(GLOB pack_sources CONFIGURE_DEPENDS pack/*.c)
    add_library(kiln-pack ${pack_sources})
    target_include_directories(kiln-pack PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(kiln-pack PUBLIC kiln PRIVATE PkgConfig::ZSTD ${MESHOPTIMIZER})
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
    COMMAND ${GLAD_PYTHON} -m glad --quiet --reproducible --api gl:core=3.3 --out-path ${glad}
        --extensions GL_EXT_texture_compression_s3tc,GL_EXT_texture_sRGB,GL_ARB_texture_compression_bptc,GL_KHR_debug,GL_EXT_texture_filter_anisotropic
        c --mx)
set_source_files_properties(${glad}/src/gl.c PROPERTIES COMPILE_OPTIONS -w)

# libkiln-render. It uses cglm's headers alone, and finds GL at run time.
file(GLOB render_sources CONFIGURE_DEPENDS render/*.c)
add_library(kiln-render ${render_sources} $<TARGET_OBJECTS:kiln-shaders> ${glad}/src/gl.c)
target_include_directories(kiln-render PRIVATE ${PROJECT_SOURCE_DIR} ${CGLM_INCLUDE_DIRS})
target_include_directories(kiln-render SYSTEM PUBLIC $<BUILD_INTERFACE:${glad}/include>)
target_link_libraries(kiln-render PUBLIC kiln)

# libkiln-stage.
file(GLOB stage_sources CONFIGURE_DEPENDS stage/*.c)
add_library(kiln-stage ${stage_sources})
target_include_directories(kiln-stage PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(kiln-stage PUBLIC kiln-render)

add_subdirectory(window)

file(GLOB player_sources CONFIGURE_DEPENDS player/*.c)
add_executable(kiln-play ${player_sources})
target_link_libraries(kiln-play PRIVATE kiln-pack kiln-stage kiln-window)
