file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(kiln-crypt ${sources})
target_link_libraries(kiln-crypt PRIVATE game-shell kiln-physics)
