pkg_check_modules(ODE REQUIRED ode)

file(GLOB physics_sources CONFIGURE_DEPENDS *.c)
kiln_library(kiln-physics SUMMARY "Rigid bodies on Kiln's collision data"
    SOURCES ${physics_sources} USES kiln PACKAGES ODE)
