// Doubles to and from text, exactly and in any locale: by <charconv> where the C++ library has it
// for doubles, and by Python's slower routines elsewhere.
#pragma once
#include <Python.h>
#include <charconv>
#include <cstring>

// Returns the end of the number that starts at `first`, or `first` if there is none.
// The text must end in a NUL at or after `last`.
static inline const char* parse_double(const char* first, const char* last, double* value) {
#ifdef __cpp_lib_to_chars
    auto result = std::from_chars(first, last, *value);
    if (result.ec == std::errc()) return result.ptr;
#endif
    char* end = nullptr;  // also takes a leading plus, and numbers out of range
    *value = PyOS_string_to_double(first, &end, nullptr);
    if (end == first) PyErr_Clear();
    return end;
}

// Writes the shortest text that reads back as `value`, at most 32 characters, and returns its end.
static inline char* format_double(char* first, double value) {
#ifdef __cpp_lib_to_chars
    return std::to_chars(first, first + 32, value, std::chars_format::general).ptr;
#else
    char* text = PyOS_double_to_string(value, 'r', 0, 0, nullptr);
    size_t length = text ? std::strlen(text) : 0;
    std::memcpy(first, text, length);
    PyMem_Free(text);
    return first + length;
#endif
}

static inline char* format_integer(char* first, long long value) {
    return std::to_chars(first, first + 32, value).ptr;
}
