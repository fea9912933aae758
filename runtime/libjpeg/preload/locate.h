// Finds the function that one of ours stands in for. RTLD_NEXT alone would miss a library that was
// loaded privately, as Python loads it, and could pick the wrong one of two.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_LOCATE_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_LOCATE_H_

namespace exactdct {

// `name` in a library that is already loaded, or in one that it needs. Null if there is none.
void* FindIn(const char* library, const char* name);

// Remembers its last answer, so each thread needs its own for each name.
class Locator {
 public:
  // `name` as the library that holds `address` sees it, or else the next after ours, or null.
  void* FindBeside(const void* address, const char* name);

 private:
  const void* address_ = nullptr;
  void* found_ = nullptr;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_LOCATE_H_
