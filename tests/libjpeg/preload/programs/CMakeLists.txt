# The tests build these themselves, each in two ways. This tells clang-tidy how to read them.
enable_language(C)
add_library(preload_programs OBJECT EXCLUDE_FROM_ALL failed_start.c foreign.c reuse.c
  transcode.c turbo.c)
