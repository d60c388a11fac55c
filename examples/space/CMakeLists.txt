file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(kiln-space ${sources})
target_link_libraries(kiln-space PRIVATE game-shell)
