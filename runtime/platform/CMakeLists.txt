# libkiln-platform: input, replays and settings. It needs neither SDL nor GL.
file(GLOB platform_sources CONFIGURE_DEPENDS *.c)
add_library(kiln-platform ${platform_sources})
target_include_directories(kiln-platform PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(kiln-platform PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(kiln-platform PUBLIC kiln)
