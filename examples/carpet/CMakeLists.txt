file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(kiln-carpet ${sources})
target_link_libraries(kiln-carpet PRIVATE game-shell)
