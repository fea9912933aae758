#ifndef EXACTDCT_RUNTIME_LIBRARY_MESSAGES_H_
#define EXACTDCT_RUNTIME_LIBRARY_MESSAGES_H_

#include "exactdct.h"

namespace exactdct {

constexpr const char* StatusMessage(exactdct_status status) {
  switch (status) {
    case EXACTDCT_OK:
      return "success";
    case EXACTDCT_ERROR_NULL_POINTER:
      return "a required pointer is null";
    case EXACTDCT_ERROR_NO_MEMORY:
      return "out of memory";
    case EXACTDCT_ERROR_ZERO_DIVISOR:
      return "the quantisation table has a zero divisor; divisors are 1 to 65535";
    case EXACTDCT_ERROR_FRACTION_BITS:
      return "fraction bits must be 0 to 15";
    case EXACTDCT_ERROR_OPTIONS_SIZE:
      return "the options have an unknown size; start from exactdct_default_options() or "
             "exactdct_init_options(), and run with a library at least as new as the header";
    case EXACTDCT_ERROR_SAMPLE_FORMAT:
      return "unsupported sample format; samples have 4 to 8 bits in 8-bit storage, or 4 to 12 "
             "bits in 16-bit storage";
    case EXACTDCT_ERROR_FRS:
      return "an entry of the options' frs table is no EXACTDCT_FRS_ value";
    case EXACTDCT_ERROR_ESTIMATOR:
      return "unknown estimator in the options or EXACTDCT_ESTIMATOR; use shift-add or multiply";
    case EXACTDCT_ERROR_TARGET:
      return "unknown target in the options or EXACTDCT_TARGET; use avx512, avx512bw, avx2, "
             "sse4, neon, wasm or scalar";
    case EXACTDCT_ERROR_THREADS:
      return "the thread count is negative";
    case EXACTDCT_ERROR_SHORT_STRIDE:
      return "the stride, in bytes, is shorter than a row";
    case EXACTDCT_ERROR_SHORT_INPUT:
      return "the sample buffer, in bytes, is too short for the blocks or the plane";
    case EXACTDCT_ERROR_SHORT_OUTPUT:
      return "the output buffer, in bytes, is too short for the coefficients or the file";
    case EXACTDCT_ERROR_SIZE_OVERFLOW:
      return "the size of the input or output overflows the address space";
    case EXACTDCT_ERROR_SAMPLE_RANGE:
      return "a sample is outside the range that sample_type and sample_bits, or the precision, "
             "declare";
    case EXACTDCT_ERROR_JPEG_ABI:
      return "this libjpeg is not libjpeg-turbo 1.5 to 3.2 with an ABI that exactdct was built for";
    case EXACTDCT_ERROR_JPEG_STATE:
      return "libjpeg is in the wrong state; attach after jpeg_start_compress and before the first "
             "row is written, or after jpeg_write_coefficients";
    case EXACTDCT_ERROR_JPEG_LOSSLESS:
      return "libjpeg is in lossless mode, which has no DCT";
    case EXACTDCT_ERROR_JPEG_SCALING:
      return "libjpeg is set to DCT scaling; only 8x8 blocks are supported";
    case EXACTDCT_ERROR_SETTINGS_SIZE:
      return "the settings have an unknown size; start from exactdct_encode_defaults(), and run "
             "with a library at least as new as the header";
    case EXACTDCT_ERROR_DIMENSIONS:
      return "the width and height must be 1 to 65500";
    case EXACTDCT_ERROR_PIXEL_FORMAT:
      return "the format is no EXACTDCT_PIXELS_ value, or has several planes and needs "
             "exactdct_encode_rows()";
    case EXACTDCT_ERROR_PRECISION:
      return "the precision must be 8 or 12";
    case EXACTDCT_ERROR_SAMPLING:
      return "the sampling is no EXACTDCT_SAMPLING_ value";
    case EXACTDCT_ERROR_QUALITY:
      return "the quality must be 1 to 100";
    case EXACTDCT_ERROR_TABLE_CONFLICT:
      return "compact and max_size choose the quantisation tables, so none may be given, and "
             "max_size takes no coefficients";
    case EXACTDCT_ERROR_RESTART:
      return "a restart interval must be 0 to 65535";
    case EXACTDCT_ERROR_DENSITY:
      return "the density's unit must be 0 to 2, and its x and y 1 to 65535";
    case EXACTDCT_ERROR_MARKER:
      return "a marker must be APP0 to APP15 or a comment, of at most 65533 bytes";
    case EXACTDCT_ERROR_ICC_SIZE:
      return "the ICC profile is over JPEG's limit of 16707345 bytes";
    case EXACTDCT_ERROR_ROWS:
      return "the rows must be at least one, within the height, and start at 0 or where the last "
             "call ended; with max_size they must be all, and coefficients come in whole rows of "
             "MCUs";
    case EXACTDCT_ERROR_WRITE:
      return "the write callback failed";
    case EXACTDCT_ERROR_SIZE_LIMIT:
      return "even the coarsest tables give a file larger than max_size";
    case EXACTDCT_ERROR_COLOUR_SPACE:
      return "the colour space is no EXACTDCT_COLOUR_ value, or cannot be made from this format";
    case EXACTDCT_ERROR_MATRIX:
      return "the matrix is no EXACTDCT_MATRIX_ value";
    case EXACTDCT_ERROR_SAMPLING_FACTORS:
      return "sampling factors must be 1 to 4, and for pixels each must divide the largest in its "
             "direction";
    case EXACTDCT_ERROR_MCU_SIZE:
      return "the sampling factors give more than JPEG's limit of 10 blocks in an MCU";
    case EXACTDCT_ERROR_TABLE_NUMBER:
      return "a component's table must be 0 to 3, with the same divisors wherever it is named, and "
             "2 and 3 have none of their own";
    case EXACTDCT_ERROR_SCANS:
      return "the scan script is invalid: it must code every component, no bit twice, DC before AC "
             "and higher bits before lower ones";
    case EXACTDCT_ERROR_COEFFICIENT_RANGE:
      return "a coefficient is outside the range that JPEG can code at this precision";
    default:
      return "unknown status";
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_LIBRARY_MESSAGES_H_
