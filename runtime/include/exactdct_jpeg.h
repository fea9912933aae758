/* The exact DCT and quantiser inside an unmodified libjpeg-turbo:
 *
 *     jpeg_start_compress(&cinfo, TRUE);
 *     status = exactdct_jpeg_attach(&cinfo);
 *
 * Attach once for each image, before its first row is written. There is nothing to undo: all state
 * lives in libjpeg's image pool, so finishing, aborting or destroying `cinfo` frees it. If that
 * pool runs out of memory, or a 12-bit sample is out of range, libjpeg's error_exit is called, as
 * for its own errors. No threads are started. Writing rows uses up to 64 KiB of stack.
 *
 * It may also follow jpeg_write_coefficients. There is then no DCT: the file is libjpeg's own, and
 * only comes sooner.
 *
 * A field of `cinfo` that changes after the start, and would make the headers false, ends in
 * libjpeg's error JERR_BAD_STATE.
 *
 * On failure `cinfo` is untouched, and would go on to encode with libjpeg's own DCT. A
 * libjpeg-turbo newer than 3.2 is refused, since the hook cannot know its private layouts.
 *
 * Before 3.1.4, libjpeg-turbo can die of SIGFPE inside jpeg_start_compress when a divisor is 4096
 * or more. Set cinfo.dct_method = JDCT_FLOAT to avoid that; once attached, the method has no
 * effect.
 */
#ifndef EXACTDCT_JPEG_H
#define EXACTDCT_JPEG_H

#include "exactdct.h"

#ifdef __cplusplus
extern "C" {
#endif

struct jpeg_compress_struct;

EXACTDCT_API exactdct_status exactdct_jpeg_attach(struct jpeg_compress_struct* cinfo);

/* The same, with options for every component. The sample type and depth come from `cinfo`. */
EXACTDCT_API exactdct_status exactdct_jpeg_attach_with_options(struct jpeg_compress_struct* cinfo,
                                                               const exactdct_options* options);

#ifdef __cplusplus
}
#endif

#endif /* EXACTDCT_JPEG_H */
