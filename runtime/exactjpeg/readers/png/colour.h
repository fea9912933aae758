// Turns a PNG's colour chunks into one ICC profile.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_COLOUR_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_COLOUR_H_

#include <map>
#include <string>

namespace exactjpeg {

// `chunks` has the data of cICP, sRGB, cHRM and gAMA by name, and under iCCP the profile itself.
// The first in PNG's order of precedence that can be followed decides, and each before it gets a
// warning. The result is empty for sRGB.
std::string ChoosePngProfile(const std::map<std::string, std::string>& chunks, bool grey,
                             const std::string& name);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_COLOUR_H_
