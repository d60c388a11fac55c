pkg_check_modules(PIPELINE REQUIRED IMPORTED_TARGET
    assimp draco expat jansson libdeflate libutf8proc libxxhash libzstd qhull_r stb yaml-0.1
    freetype2 lcms2 libjpeg libpng libtiff-4>=4.5 libwebp libwebpdemux OpenEXR)
# libcurl is loaded when a build first needs it, so only its headers are used here.
pkg_check_modules(CURL REQUIRED libcurl)

file(GLOB_RECURSE pipeline_sources CONFIGURE_DEPENDS *.c *.cpp)
list(FILTER pipeline_sources EXCLUDE REGEX "/pipeline/cli/")
add_library(kiln-pipeline STATIC ${pipeline_sources} $<TARGET_OBJECTS:kiln-shaders>)
# Only the OS layer sees more of the C library than standard C declares.
file(GLOB os_sources CONFIGURE_DEPENDS os/*_posix.c)
set_source_files_properties(${os_sources} PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
target_include_directories(kiln-pipeline PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(kiln-pipeline SYSTEM PRIVATE ${CURL_INCLUDE_DIRS})
target_link_libraries(kiln-pipeline PRIVATE ${CMAKE_DL_LIBS})
target_link_libraries(kiln-pipeline
    PUBLIC kiln-pack PkgConfig::PIPELINE ${MESHOPTIMIZER_LINK_LIBRARIES} Threads::Threads)

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c)
add_library(kiln-cli OBJECT ${command_sources})
target_link_libraries(kiln-cli PUBLIC kiln-pipeline)
add_executable(kiln-command)
set_target_properties(kiln-command PROPERTIES OUTPUT_NAME kiln)
target_link_libraries(kiln-command PRIVATE kiln-cli)
