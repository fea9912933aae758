// Attaches the hook for programs that know nothing of exactdct, whichever ABI their libjpeg has.
// That is decided for each cinfo, since one process may hold both.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_
#define EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_

namespace exactdct {

// The adapters for one ABI. The pointers have no types, since libjpeg's differ between ABIs. `real`
// is libjpeg's own function; if it is null, libjpeg's error_exit is called.
struct Interposer {
  bool (*knows)(void* cinfo);
  void (*start_compress)(void* real, void* cinfo, int write_all_tables);
  void (*write_coefficients)(void* real, void* cinfo, void* arrays);
  void (*attach_in_turbojpeg)(void* cinfo);  // which has started, and written no row
};

namespace built_abi {
extern const Interposer kInterposer;
}
namespace other_abi {
extern const Interposer kInterposer;
}

// If neither knows the libjpeg, the one returned calls `real` and warns.
inline const Interposer& InterposerFor(void* cinfo) {
  return other_abi::kInterposer.knows(cinfo) ? other_abi::kInterposer : built_abi::kInterposer;
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBJPEG_PRELOAD_INTERPOSE_H_
