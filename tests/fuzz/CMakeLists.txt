file(GLOB target_sources CONFIGURE_DEPENDS targets/*.c)
add_library(fuzz-targets STATIC ${target_sources} ../support/use_asset.c)
target_link_libraries(fuzz-targets PUBLIC kiln-pipeline)

add_executable(cut-and-cook cut_and_cook.c)
target_link_libraries(cut-and-cook PRIVATE fuzz-targets)

if(KILN_SANITIZE MATCHES "fuzzer-no-link")
    add_executable(fuzzer fuzzer.c)
    target_link_libraries(fuzzer PRIVATE fuzz-targets)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
