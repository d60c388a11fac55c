pkg_check_modules(ODE REQUIRED IMPORTED_TARGET ode)

file(GLOB physics_sources CONFIGURE_DEPENDS *.c)
add_library(kiln-physics ${physics_sources})
target_include_directories(kiln-physics PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(kiln-physics PUBLIC kiln PRIVATE PkgConfig::ODE)
