/* Reads /proc without the heap, whose lock a blocked thread of the program may hold. */
#pragma once

#include <dirent.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A walk through the numbered entries of a folder. */
typedef struct {
  int folder;
  long size, at;
  _Alignas(struct dirent64) char entries[4096];
} Listing;

/* Returns false if there is no such folder. Close `folder` afterwards. */
static inline bool open_listing(Listing *listing, const char *path) {
  listing->size = listing->at = 0;
  return (listing->folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) >= 0;
}

/* Returns -1 at the end, and then starts again. */
static inline int next_number(Listing *listing) {
  for (;;) {
    if (listing->at >= listing->size) {
      listing->at = 0;
      listing->size = syscall(SYS_getdents64, listing->folder, listing->entries, sizeof listing->entries);
      if (listing->size <= 0) return lseek(listing->folder, 0, SEEK_SET), -1;
    }
    const struct dirent64 *entry = (const struct dirent64 *)(listing->entries + listing->at);
    listing->at += entry->d_reclen;
    if (entry->d_name[0] >= '0' && entry->d_name[0] <= '9') return atoi(entry->d_name);
  }
}

/* Reads the start of a file as a string. Returns false if there is nothing to read. */
static inline bool read_text(int folder, const char *path, char *text, size_t capacity) {
  int file = openat(folder, path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  ssize_t size = read(file, text, capacity - 1);
  close(file);
  text[size > 0 ? size : 0] = 0;
  return size > 0;
}
