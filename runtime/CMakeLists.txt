pkg_check_modules(XXHASH REQUIRED libxxhash)

# libkiln. It uses xxHash's header alone, and links nothing but the C library.
file(GLOB core_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/formats/*.c core/*.c core/*/*.c)
add_library(kiln ${core_sources})
target_include_directories(kiln
    PUBLIC include ${PROJECT_SOURCE_DIR}/formats/include
    PRIVATE ${PROJECT_SOURCE_DIR} ${XXHASH_INCLUDE_DIRS})
target_link_libraries(kiln PUBLIC m)
target_compile_definitions(kiln PRIVATE _POSIX_C_SOURCE=200809L)
