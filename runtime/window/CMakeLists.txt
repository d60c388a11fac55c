pkg_check_modules(SDL REQUIRED sdl2)
pkg_check_modules(STB REQUIRED stb)

file(GLOB window_sources CONFIGURE_DEPENDS *.c)
kiln_library(kiln-window SUMMARY "A window, devices and a game loop for Kiln, on SDL2"
    SOURCES ${window_sources} USES kiln-interface PACKAGES SDL)
# stb's PNG writer is compiled in, because libstb would bring its decoders too.
target_include_directories(kiln-window SYSTEM PRIVATE ${STB_INCLUDE_DIRS})
