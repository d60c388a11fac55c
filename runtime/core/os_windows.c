#include "runtime/core/os.h"

#include "formats/container.h"
#include "formats/fail.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { LONGEST_PATH = 4096 };

static bool fail_with_last_error(kiln_error *error, const char *action) {
    DWORD code = GetLastError();
    wchar_t wide[128];
    char reason[3 * 128] = "";
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                  code, 0, wide, 128, NULL);
    while (length && (wide[length - 1] <= L' ' || wide[length - 1] == L'.')) length--;
    WideCharToMultiByte(CP_UTF8, 0, wide, (int)length, reason, sizeof reason - 1, NULL, NULL);
    return kiln_fail(error, KILN_ERROR_IO, "cannot %s the file: %s (%lu)", action, reason, code);
}

// Paths are UTF-8, whatever the code page. Others may rename or delete the file meanwhile.
static HANDLE open_path(const char *path, DWORD access) {
    wchar_t wide[LONGEST_PATH];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, LONGEST_PATH))
        return INVALID_HANDLE_VALUE;
    return CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static kiln_file_facts examine(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION about;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &about))
        return (kiln_file_facts){.kind = KILN_FILE_OTHER, .version = 1};
    const DWORD state[] = {about.nFileIndexLow, about.nFileIndexHigh, about.nFileSizeLow,
                           about.ftLastWriteTime.dwLowDateTime,
                           about.ftLastWriteTime.dwHighDateTime};
    return (kiln_file_facts){about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? KILN_FILE_FOLDER
                                                                               : KILN_FILE_REGULAR,
                             (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow,
                             kiln_checksum(state, sizeof state) | 1};
}

static bool map_handle(HANDLE file, kiln_mapping *mapping, kiln_error *error) {
    kiln_file_facts facts = examine(file);
    if (facts.kind != KILN_FILE_REGULAR)
        return kiln_fail(error, KILN_ERROR_IO, "not a regular file");
    *mapping = (kiln_mapping){.size = (size_t)facts.size};
    if (facts.size == 0) return true;
    HANDLE section = CreateFileMappingW(file, NULL, PAGE_READONLY, 0, 0, NULL);
    if (section) mapping->bytes = MapViewOfFile(section, FILE_MAP_READ, 0, 0, 0);
    bool mapped = mapping->bytes || fail_with_last_error(error, "map");
    if (section) CloseHandle(section);
    return mapped;
}

bool kiln_map_file(const char *path, kiln_mapping *mapping, kiln_error *error) {
    HANDLE file = open_path(path, GENERIC_READ);
    if (file == INVALID_HANDLE_VALUE) return fail_with_last_error(error, "open");
    bool mapped = map_handle(file, mapping, error);
    CloseHandle(file);
    return mapped;
}

void kiln_unmap_file(kiln_mapping mapping) {
    if (mapping.bytes) UnmapViewOfFile(mapping.bytes);
}

kiln_file_facts kiln_examine_file(const char *path) {
    HANDLE file = open_path(path, FILE_READ_ATTRIBUTES);
    if (file == INVALID_HANDLE_VALUE) return (kiln_file_facts){.kind = KILN_FILE_MISSING};
    kiln_file_facts facts = examine(file);
    CloseHandle(file);
    return facts;
}
