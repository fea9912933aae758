// What a file that is replaced hands on to the new one.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_ATTRIBUTES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_ATTRIBUTES_H_

#include <sys/stat.h>

#include <string>

namespace exactjpeg {

// Gives `fd`, which so far only its owner may use, the owner, permissions, ACL and extended
// attributes of the file at `path`, whose status is `old`. Where that fails it warns, under `name`,
// and leaves nobody with more access than before.
void CopyAttributes(const std::string& path, const struct stat& old, int fd,
                    const std::string& name);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_ATTRIBUTES_H_
