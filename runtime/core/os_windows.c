// The operating system layer of libkiln, for Windows.
#include "runtime/core/os.h"

#include "formats/container.h"
#include "formats/fail.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { MAX_PATH_SIZE = 4096 };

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
    wchar_t wide[MAX_PATH_SIZE];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, MAX_PATH_SIZE))
        return INVALID_HANDLE_VALUE;
    return CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static kiln_file_info get_file_info(HANDLE file) {
    BY_HANDLE_FILE_INFORMATION details;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &details))
        return (kiln_file_info){.kind = KILN_FILE_OTHER, .version = 1};
    const DWORD state[] = {details.nFileIndexLow, details.nFileIndexHigh, details.nFileSizeLow,
                           details.ftLastWriteTime.dwLowDateTime,
                           details.ftLastWriteTime.dwHighDateTime};
    return (kiln_file_info){details.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? KILN_FILE_FOLDER
                                                                                : KILN_FILE_REGULAR,
                            (uint64_t)details.nFileSizeHigh << 32 | details.nFileSizeLow,
                            kiln_checksum(state, sizeof state) | 1};
}

static bool map_handle(HANDLE file, kiln_mapping *mapping, kiln_error *error) {
    kiln_file_info info = get_file_info(file);
    if (info.kind != KILN_FILE_REGULAR)
        return kiln_fail(error, KILN_ERROR_IO, "not a regular file");
    *mapping = (kiln_mapping){.size = (size_t)info.size};
    if (info.size == 0) return true;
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

kiln_file_info kiln_get_file_info(const char *path) {
    HANDLE file = open_path(path, FILE_READ_ATTRIBUTES);
    if (file == INVALID_HANDLE_VALUE) return (kiln_file_info){.kind = KILN_FILE_MISSING};
    kiln_file_info info = get_file_info(file);
    CloseHandle(file);
    return info;
}
