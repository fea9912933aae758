// EXACTDCT_MODE=web: the coefficients of the encoder's `web` setting, for a started cinfo.
//
// The caller's tables and scan script are never changed, so nothing has to be put back, however the
// picture ends. Our tables are in the hook's plans, and we write their segments ourselves.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_WEB_H_
#define EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_WEB_H_

#include "runtime/encoder/settings/quant_tables.h"
#include "runtime/libjpeg/hook/hook.h"

namespace exactdct::JPEG_ABI {

// Only our entropy coder, which `takes_over`, can change the scans.
WebOutcome ChooseWeb(j_compress_ptr cinfo, bool writes_all_tables, bool takes_over);

// The rest is for an outcome that IsApplied. Luma's table is number 0, and chroma's is number 1.
QuantTables WebTablesOf(j_compress_ptr cinfo, int quality);

// With the hook's plans made from those tables.
void InstallWeb(j_compress_ptr cinfo, Hook& hook);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_TAKEOVER_WEB_H_
