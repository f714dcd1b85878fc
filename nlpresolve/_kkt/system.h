// What the factorisation needs of the operating system: libraries, and data for each thread.
#pragma once

#include <optional>
#include <string>

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#define NOGDI
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
// It needs windows.h before it.
#include <psapi.h>

#include <algorithm>

#define EXPORT extern "C" __declspec(dllexport)
#define OPENBLAS_FILE "scipy_openblas.dll"

namespace kkt {

constexpr int LONGEST_PATH = 32768, MOST_MODULES = 1024;  // Windows's own limit, and many times Python's need

inline HMODULE module_holding(const void* code, DWORD hold = GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT) {
    HMODULE module = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | hold, static_cast<LPCWSTR>(code), &module);
    return module;
}

// Paths are in UTF-8.
inline std::string file_holding(const void* code) {
    std::wstring wide(LONGEST_PATH, 0);
    std::string path(3 * LONGEST_PATH, 0);
    int length = GetModuleFileNameW(module_holding(code), wide.data(), LONGEST_PATH);
    path.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), length, path.data(), path.size(), 0, 0));
    return path;
}

inline void* open_library(const std::string& path) {
    std::wstring wide(path.size() + 1, 0);
    MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), wide.size());
    std::replace(wide.begin(), wide.end(), L'/', L'\\');
    return LoadLibraryExW(wide.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
}

inline void* symbol_in(void* library, const char* name) {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

// Of the library that holds this code, or else of any other in the process.
inline void* symbol_near(const void* code, const char* name) {
    void* found = code ? symbol_in(module_holding(code), name) : nullptr;
    HMODULE modules[MOST_MODULES] = {};
    DWORD needed = 0;
    K32EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &needed);
    for (int k = 0; !found && k < MOST_MODULES && modules[k]; ++k) found = symbol_in(modules[k], name);
    return found;
}

// It ends with its thread. MinGW's thread_local would free the memory before it runs the destructor.
template <class T>
std::optional<T>& of_this_thread() {
    static const DWORD slot = [] {
        module_holding(&slot, GET_MODULE_HANDLE_EX_FLAG_PIN);  // IPOPT unloads us after each solve
        return FlsAlloc([](void* value) { delete static_cast<std::optional<T>*>(value); });
    }();
    if (!FlsGetValue(slot)) FlsSetValue(slot, new std::optional<T>);
    return *static_cast<std::optional<T>*>(FlsGetValue(slot));
}

}  // namespace kkt

#else

#include <dlfcn.h>

#define EXPORT extern "C" __attribute__((visibility("default")))
#ifdef __APPLE__
#define OPENBLAS_FILE "libscipy_openblas.dylib"
#else
#define OPENBLAS_FILE "libscipy_openblas.so"
#endif

namespace kkt {

inline std::string file_holding(const void* code) {
    Dl_info place;
    return dladdr(code, &place) ? place.dli_fname : "";
}

inline void* open_library(const std::string& path) { return dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL); }

inline void* symbol_in(void* library, const char* name) { return dlsym(library, name); }

// Of the library that holds this code, or of one that it needs, or else of the program.
inline void* symbol_near(const void* code, const char* name) {
    Dl_info place;
    void* library = code && dladdr(code, &place) ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    void* found = library ? dlsym(library, name) : nullptr;
    if (library) dlclose(library);
    return found ? found : dlsym(RTLD_DEFAULT, name);
}

// It ends with its thread.
template <class T>
std::optional<T>& of_this_thread() {
    thread_local std::optional<T> value;
    return value;
}

}  // namespace kkt

#endif
