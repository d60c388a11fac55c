file(GLOB target_sources CONFIGURE_DEPENDS targets/*.c)
add_library(fuzz-targets STATIC ${target_sources} ../support/use_asset.c)
target_link_libraries(fuzz-targets PUBLIC kiln-pipeline)

if(KILN_SANITIZE MATCHES "fuzzer-no-link")
    add_executable(fuzzer fuzzer.c)
    target_link_libraries(fuzzer PRIVATE fuzz-targets)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
