// The part of the exports that is C's own stdio, in the order of ASL's funcadd.h.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#ifdef _WIN32
#define UNDERSCORED(name) _##name
inline char* temporary_name(const char* folder, const char* prefix) { return _tempnam(folder, prefix); }
#else
#include <unistd.h>
#define UNDERSCORED(name) ::name

// As ASL does, it makes the file too, so that nobody else can take the name. The caller frees the result.
inline char* temporary_name(const char* folder, const char* prefix) {
    for (const char* place : {const_cast<const char*>(std::getenv("TMPDIR")), folder, "/tmp"}) {
        if (!place) continue;
        std::string name = std::string(place) + "/" + (prefix ? prefix : "") + "XXXXXX";
        if (int file = mkstemp(name.data()); file >= 0) {
            close(file);
            return strdup(name.c_str());
        }
    }
    return nullptr;
}
#endif

inline char* temporary_name_in(char* buffer) {
    static char* last = nullptr;
    std::free(last);
    last = temporary_name(nullptr, "Temp_");
    return buffer && last ? std::strcpy(buffer, last) : last;
}

struct StdioServices {
    FILE *input = stdin, *output = stdout;
    void (*clearerr)(FILE*) = std::clearerr;
    int (*fclose)(FILE*) = std::fclose;
    FILE* (*fdopen)(int, const char*) = UNDERSCORED(fdopen);
    int (*feof)(FILE*) = std::feof;
    int (*ferror)(FILE*) = std::ferror;
    int (*fflush)(FILE*) = std::fflush;
    int (*fgetc)(FILE*) = std::fgetc;
    char* (*fgets)(char*, int, FILE*) = std::fgets;
    int (*fileno)(FILE*) = UNDERSCORED(fileno);
    FILE* (*fopen)(const char*, const char*) = std::fopen;
    int (*fputc)(int, FILE*) = std::fputc;
    int (*fputs)(const char*, FILE*) = std::fputs;
    size_t (*fread)(void*, size_t, size_t, FILE*) = std::fread;
    FILE* (*freopen)(const char*, const char*, FILE*) = std::freopen;
    int (*fscanf)(FILE*, const char*, ...) = std::fscanf;
    int (*fseek)(FILE*, long, int) = std::fseek;
    long (*ftell)(FILE*) = std::ftell;
    size_t (*fwrite)(const void*, size_t, size_t, FILE*) = std::fwrite;
    int (*pclose)(FILE*) = UNDERSCORED(pclose);
    void (*perror)(const char*) = std::perror;
    FILE* (*popen)(const char*, const char*) = UNDERSCORED(popen);
    int (*puts)(const char*) = std::puts;
    void (*rewind)(FILE*) = std::rewind;
    int (*scanf)(const char*, ...) = std::scanf;
    void (*setbuf)(FILE*, char*) = std::setbuf;
    int (*setvbuf)(FILE*, char*, int, size_t) = std::setvbuf;
    int (*sscanf)(const char*, const char*, ...) = std::sscanf;
    char* (*tempnam)(const char*, const char*) = temporary_name;
    FILE* (*tmpfile)() = std::tmpfile;
    char* (*tmpnam)(char*) = temporary_name_in;
    int (*ungetc)(int, FILE*) = std::ungetc;
};
