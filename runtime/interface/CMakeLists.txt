# It needs no SDL.
file(GLOB interface_sources CONFIGURE_DEPENDS *.c)
kiln_library(kiln-interface SUMMARY "Kiln's text, panels and menus"
    SOURCES ${interface_sources} USES kiln-render kiln-platform)
