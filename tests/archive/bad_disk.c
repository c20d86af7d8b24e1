// Preloaded, this gives the folder "out" the faults of a bad disk. FAULT names one:
// "locks" are refused, as on many SMB shares; the "record" or "all" files can no longer be
// written, once out/a.mid is there.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int has_fault(int file, const char* fault, const char* place) {
  char link[64];
  char path[4096] = "";
  if (strcmp(getenv("FAULT"), fault) != 0) return 0;
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  return readlink(link, path, sizeof path - 1) > 0 && strstr(path, place);
}

static int is_full(int file) {
  if (!has_fault(file, "all", "/out/") && !has_fault(file, "record", "/out/.jondo.sql")) return 0;
  if (access("out/a.mid", F_OK) != 0) return 0;
  errno = ENOSPC;
  return 1;
}

ssize_t write(int file, const void* bytes, size_t size) {
  __typeof__(write)* real = dlsym(RTLD_NEXT, "write");
  return is_full(file) ? -1 : real(file, bytes, size);
}

ssize_t pwrite64(int file, const void* bytes, size_t size, off64_t place) {
  __typeof__(pwrite64)* real = dlsym(RTLD_NEXT, "pwrite64");
  return is_full(file) ? -1 : real(file, bytes, size, place);
}

int fcntl64(int file, int command, ...) {
  __typeof__(fcntl64)* real = dlsym(RTLD_NEXT, "fcntl64");
  va_list rest;
  va_start(rest, command);
  struct flock* lock = va_arg(rest, struct flock*);
  va_end(rest);
  if (command == F_SETLK && lock->l_type == F_WRLCK && has_fault(file, "locks", "/out/")) {
    errno = EACCES;
    return -1;
  }
  return real(file, command, lock);
}

int fcntl(int file, int command, ...) __attribute__((alias("fcntl64")));
