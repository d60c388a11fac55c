pkg_check_modules(SDL REQUIRED IMPORTED_TARGET sdl2)
pkg_check_modules(STB REQUIRED stb)

add_subdirectory(../platform ../platform)
add_subdirectory(../interface ../interface)

# libkiln-window. stb's PNG writer is compiled in, because libstb would bring its decoders too.
file(GLOB window_sources CONFIGURE_DEPENDS *.c)
add_library(kiln-window ${window_sources})
target_include_directories(kiln-window PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(kiln-window SYSTEM PRIVATE ${STB_INCLUDE_DIRS})
target_link_libraries(kiln-window PUBLIC kiln-interface PRIVATE PkgConfig::SDL)
