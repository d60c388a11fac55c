# libkiln-interface: text, panels and menus. It needs no SDL.
file(GLOB interface_sources CONFIGURE_DEPENDS *.c)
add_library(kiln-interface ${interface_sources})
target_include_directories(kiln-interface PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(kiln-interface PUBLIC kiln-render kiln-platform)
