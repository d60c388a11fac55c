# It needs neither SDL nor GL.
file(GLOB platform_sources CONFIGURE_DEPENDS *.c)
kiln_library(kiln-platform SUMMARY "Kiln's input, replays and settings"
    SOURCES ${platform_sources} USES kiln)
target_compile_definitions(kiln-platform PRIVATE _POSIX_C_SOURCE=200809L)
