# Writes OUTPUT, a C file that holds the text of each shader in FOLDER.
file(GLOB shaders ${FOLDER}/*.glsl)
set(arrays "")
set(entries "")
foreach(shader ${shaders})
    get_filename_component(name ${shader} NAME_WE)
    file(READ ${shader} hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    string(APPEND arrays "static const unsigned char ${name}_text[] = {${bytes}0};\n")
    string(APPEND entries "    {\"${name}.glsl\", (const char *)${name}_text},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"runtime/shaders/source.h\"\n${arrays}"
    "const kiln_shader_file kiln_shader_files[] = {\n${entries}    {0}};\n")
