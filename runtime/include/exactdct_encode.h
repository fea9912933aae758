/* From pixels to a JPEG file, with the correctly rounded DCT of exactdct.h and no libjpeg.
 *
 * With settings that libjpeg-turbo has too, the file, headers included, is the one that it would
 * write with an exact DCT. No file depends on the CPU, the thread count or how rows are grouped
 * into calls.
 *
 * No function prints, exits or throws; exactdct_status_message() explains a status. Different
 * encoders may be used at once, each by one thread at a time. A call uses up to 64 KiB of stack.
 */
#ifndef EXACTDCT_ENCODE_H
#define EXACTDCT_ENCODE_H

#include "exactdct.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Letters give the samples in memory order, and X is ignored. YUV means YCbCr: JPEG's, which is
 * BT.601's, unless `matrix` says otherwise. Halved chroma has ceil(width / 2) samples, or
 * ceil(height / 2) rows. */
enum {
  EXACTDCT_PIXELS_GREY = 0,
  EXACTDCT_PIXELS_RGB = 1,
  EXACTDCT_PIXELS_BGR = 2,
  EXACTDCT_PIXELS_RGBX = 3,
  EXACTDCT_PIXELS_BGRX = 4,
  EXACTDCT_PIXELS_XRGB = 5,
  EXACTDCT_PIXELS_XBGR = 6,
  EXACTDCT_PIXELS_YUV = 7,      /* one plane, three samples to a pixel */
  EXACTDCT_PIXELS_YUYV = 8,     /* one plane, four samples to two pixels, also at an odd width */
  EXACTDCT_PIXELS_NV12 = 9,     /* a plane of Y, and one of UV pairs at 4:2:0 */
  EXACTDCT_PIXELS_YUV420P = 10, /* three planes: Y, U and V */
  EXACTDCT_PIXELS_YUV422P = 11,
  EXACTDCT_PIXELS_YUV444P = 12,
  EXACTDCT_PIXELS_UYVY = 13, /* this and the next are laid out like YUYV */
  EXACTDCT_PIXELS_YVYU = 14,
  EXACTDCT_PIXELS_NV21 = 15, /* NV12 with VU pairs */
  EXACTDCT_PIXELS_RGBP = 16, /* three planes: R, G and B */
  EXACTDCT_PIXELS_CMYK = 17, /* as the file is to hold them: after an Adobe marker, 0 is full ink */
  EXACTDCT_PIXELS_YCCK = 18
};

/* Encodes 8-bit pixels of a format with one plane, with default settings but for the quality, which
 * is 1 to 100. `pixels` points to the top row, and `stride` is the bytes from a row to the one
 * below it: negative if that lies before it, or 0 for rows with nothing between them.
 *
 * On success *size is the file's. EXACTDCT_ERROR_SHORT_OUTPUT means that `capacity` is too small,
 * and *size is then what would do. No byte is ever written past `capacity`. */
EXACTDCT_API exactdct_status exactdct_encode(const void* pixels, int format, size_t width,
                                             size_t height, ptrdiff_t stride, int quality,
                                             void* out, size_t capacity, size_t* size);

/* The sampling of the file. Grey input gives a grey file, whatever is asked. */
enum {
  EXACTDCT_SAMPLING_DEFAULT = 0, /* that of YUV input; else 4:2:0, but none in RGB and CMYK files */
  EXACTDCT_SAMPLING_420 = 1,
  EXACTDCT_SAMPLING_422 = 2,
  EXACTDCT_SAMPLING_440 = 3,
  EXACTDCT_SAMPLING_444 = 4,
  EXACTDCT_SAMPLING_GREY = 5,
  EXACTDCT_SAMPLING_411 = 6
};

/* The colour space of the file. */
enum {
  EXACTDCT_COLOUR_DEFAULT = 0, /* YCbCr for RGB input, and else that of the input */
  EXACTDCT_COLOUR_RGB = 1,     /* for RGB input, which is then not converted */
  EXACTDCT_COLOUR_YCCK = 2     /* for CMYK or YCCK input */
};

/* The matrix of YUV input. Nearly all HD video has BT.709's, which is converted to JPEG's. */
enum { EXACTDCT_MATRIX_BT601 = 0, EXACTDCT_MATRIX_BT709 = 1 };

/* One component of the file, as its frame header will describe it. */
typedef struct exactdct_component {
  /* Sampling factors, 1 to 4. For pixels, each must divide the largest in its direction. */
  int across, down;
  /* The number of its quantisation table, 0 to 3. Components that share a number share a table. */
  int table;
  /* That table, as for `luma_table`. NULL will do for number 0, which is then the settings' luma
   * table, and for 1, their chroma table. */
  const uint16_t* divisors;
} exactdct_component;

/* One scan of a script, with the rules of T.81 G.1.1.1. A sequential scan has 0, 63, 0, 0. */
typedef struct exactdct_scan {
  int component_count; /* 1 to 4; if several, with at most 10 blocks in an MCU */
  int components[4];   /* from 0, rising */
  int first, last;     /* Ss and Se: the band of coefficients, in zigzag order */
  int high, low;       /* Ah and Al: the bits left out before this scan, or 0, and after it */
} exactdct_scan;

typedef struct exactdct_marker {
  int code; /* 0xE0 + n for APPn, or 0xFE for a comment */
  const void* data;
  size_t size; /* at most 65533 */
} exactdct_marker;

/* Start from exactdct_encode_defaults(). Later releases may add fields at the end. Defaults are 0
 * or NULL unless they are given in brackets. */
typedef struct exactdct_encode_settings {
  size_t size; /* sizeof(exactdct_encode_settings) */

  size_t width, height; /* 1 to 65500 */
  int format;           /* EXACTDCT_PIXELS_* [RGB] */
  /* Of the input and the file: 8 [8], or 12 with samples of 0 to 4095 in uint16_t. Many decoders
   * cannot read 12 bits. As in libjpeg-turbo, 12 bits imply `optimise`. */
  int precision;
  /* Whether the input has video's range, 16 to 235 and for chroma 16 to 240, times 16 at 12 bits.
   * It is expanded to JPEG's full range, and samples outside it are clamped. A tie rounds up, but
   * in chroma down, so that 16 gives 0. */
  int limited_range;

  int sampling; /* EXACTDCT_SAMPLING_* */
  int quality;  /* 1 to 100 [75], as for jpeg_set_quality with force_baseline */
  int compact;  /* our own tables for that quality, which give smaller files for the same look */
  /* In place of the quality's: 64 divisors of 1 to 65535, in natural order. Over 255, the file is
   * not baseline. It is an error to give either with `compact` or `max_size`. */
  const uint16_t* luma_table;
  const uint16_t* chroma_table;
  /* If not 0, `quality` is ignored, and each file is the best of at most this many bytes. A
   * photograph comes within 3 % of the limit, unless quality 100 leaves more room; a regular
   * pattern grows in larger steps. The picture must come in one call. If no file is so small,
   * nothing is written, the status is EXACTDCT_ERROR_SIZE_LIMIT, and the output's size is the
   * smallest that is possible. */
  size_t max_size;

  int optimise;     /* Huffman tables made for each picture */
  int progressive;  /* the scans of jpeg_simple_progression; implies `optimise` */
  int restart_mcus; /* a restart marker after this many MCUs, up to 65535 */
  int restart_rows; /* or, if this is not 0, after this many rows of MCUs */

  /* The most OpenMP threads to use [1]; 0 takes OpenMP's default. With 1, OpenMP is never entered.
   * Its runtime allocates as it starts threads, and ends the process if it cannot. A child that
   * was forked from a process with threads uses only one. */
  int threads;
  /* The FRS, estimator and target. The sample type and depth come from `precision`. */
  const exactdct_options* options;

  /* The density goes into the JFIF marker. A CMYK or YCCK file gets that marker only for a density
   * other than the default. JFIF would make decoders take an RGB file for YCbCr, so there such a
   * density gets an Exif marker, unless `markers` has one, which must then state the density. */
  int density_unit;               /* 0: x and y give only a pixel's shape; 1: per inch; 2: per cm */
  int density_x, density_y;       /* 1 to 65535 [1] */
  const exactdct_marker* markers; /* written in order, after the JFIF marker */
  size_t marker_count;
  const void* icc_profile; /* written after the markers */
  size_t icc_size;         /* at most 16,707,345 */

  /* Since 0.3. */
  int matrix;    /* EXACTDCT_MATRIX_*; other input than YUV ignores it */
  int dead_zone; /* as in exactdct_options: an AC coefficient under 5/8 of its divisor is zero */
  /* A smaller file that looks about as good: the dead zone, tables that are tuned for it, luma that
   * overshoots at black and white, sharper chroma, a short progressive script, and for RGB input
   * 4:4:4 from the quality at which that pays. docs/size.md states each rule. A part gives way to a
   * field that asks for another: `sampling`, `components`, tables, `scans`, or `optimise` without
   * `progressive`, which gives a sequential file. A later release may make better files. */
  int web;
  int colour_space; /* EXACTDCT_COLOUR_* */
  /* Leaves out the JFIF marker, the density, and the Adobe marker of RGB, CMYK and YCCK files.
   * `markers` may hold your own. */
  int bare;
  /* One for each component of the file, in place of `sampling`, which then only says if it is grey.
   * By default, Cb and Cr have table 1 and all others table 0. */
  const exactdct_component* components;
  /* In place of the usual scans. A progressive script implies `optimise`. */
  const exactdct_scan* scans;
  size_t scan_count;

  /* Since 0.4. */
  /* For "quality 80, but at most 200 kB". If not 0, it is 1 to 100, and takes the place of
   * `quality`. With `max_size`, the file is the one that this quality alone gives if that file
   * fits, and otherwise the one that `max_size` alone gives. */
  int max_quality;
  /* Keeps the divisors that `max_size` chooses within 255 at 12 bits too, where they reach 4080. */
  int force_baseline;
} exactdct_encode_settings;

/* `size` is sizeof(exactdct_encode_settings). */
EXACTDCT_API exactdct_status exactdct_encode_defaults(exactdct_encode_settings* settings,
                                                      size_t size);

/* A capacity that no file of this size can exceed, whatever its pixels: 6.5 bytes a sample or more,
 * where a photograph needs well under one. NULL settings stand for any call of exactdct_encode().
 * The settings' own width and height are ignored. 0 if anything is invalid or too large. */
EXACTDCT_API size_t exactdct_encode_bound(size_t width, size_t height,
                                          const exactdct_encode_settings* settings);

/* The tables that `compact` uses, in natural order, for those who drive libjpeg themselves: pass
 * them to jpeg_add_quant_table with a scale of 100. */
EXACTDCT_API exactdct_status exactdct_encode_compact_tables(int quality, int sampling,
                                                            uint16_t luma[64], uint16_t chroma[64]);

/* Expands `count` 8-bit samples in place as `limited_range` does, for those who drive libjpeg. */
EXACTDCT_API exactdct_status exactdct_encode_expand_range(uint8_t* samples, size_t count,
                                                          int is_chroma);

/* An encoder serves any number of pictures with the same settings, and keeps no pointer into them.
 * It keeps its memory, and allocates more only for a picture that is harder than those before.
 *
 * That memory grows with the width and the threads, not the height. With `optimise` it also holds
 * the picture: for a photograph at quality 75 about 0.5 bytes a sample, or 0.9 if `progressive`,
 * and 3.7 at worst. */
typedef struct exactdct_encoder exactdct_encoder;

EXACTDCT_API exactdct_status exactdct_encoder_create(const exactdct_encode_settings* settings,
                                                     exactdct_encoder** encoder);

/* Accepts NULL, and an encoder in the middle of a picture. */
EXACTDCT_API void exactdct_encoder_destroy(exactdct_encoder* encoder);

/* From the next picture on, as if the encoder had been made with this quality. A picture that is
 * under way is given up. Tables that the settings gave stay. If the settings had a `max_quality`,
 * the new quality replaces it; `max_size` without one ignores any quality. */
EXACTDCT_API exactdct_status exactdct_encoder_set_quality(exactdct_encoder* encoder, int quality);

/* For each plane of the format, its first row and its stride, as for exactdct_encode(). Any
 * alignment will do, and bytes between rows are never read. */
typedef struct exactdct_pixels {
  const void* planes[3];
  ptrdiff_t strides[3];
} exactdct_pixels;

/* Where a file goes: to `write` if that is not NULL, and else to `buffer`. */
typedef struct exactdct_output {
  void* buffer;
  size_t capacity;
  /* Gets the file's bytes in order, on the calling thread. It must return, and not call the same
   * encoder. Anything but 0 ends the picture with EXACTDCT_ERROR_WRITE. */
  int (*write)(void* context, const void* bytes, size_t size);
  void* context;
  /* Set by each call: the file's size so far, even past the end of a buffer that is too small. */
  size_t size;
} exactdct_output;

/* Encodes `rows` rows from `first_row` on: for a whole picture, 0 and its height. Row 0 begins a
 * new picture, other calls must go on where the last one ended, with the same output, and the last
 * row completes the file. Halved chroma starts with its row first_row / 2, rounded down.
 *
 * Bands may have any height. For threads, make them a multiple of 16 rows, and a megapixel or more.
 *
 * A call with a bad argument has no effect. After any other failure the output holds no whole file,
 * and the encoder is ready for row 0. */
EXACTDCT_API exactdct_status exactdct_encode_rows(exactdct_encoder* encoder,
                                                  const exactdct_pixels* pixels, size_t first_row,
                                                  size_t rows, exactdct_output* output);

/* Quantised coefficients, as exactdct_plan_quantised() gives them and libjpeg holds them: for each
 * component of the file, rows of blocks of 64 in natural order. A component has
 * ceil(width * across / (8 * the largest across)) blocks in a row, and its height is alike.
 * Strides are as for pixels. */
typedef struct exactdct_coefficients {
  const int16_t* planes[4];
  ptrdiff_t strides[4];
} exactdct_coefficients;

/* As exactdct_encode_rows(), for those with a quantiser of their own or a JPEG to code again. The
 * settings describe the file, so give them your tables, and your sampling too. The format chooses
 * the colour space and the default sampling, which is 4:2:0 for RGB, and the planes must be as
 * large as that sampling makes them.
 *
 * Rows still count pixels, and a band must end with the picture or with a row of MCUs, which is
 * 8 times the largest `down`. Each plane starts at the band's first block.
 *
 * With n bits of precision, AC lies within +-(2^(n+2) - 1), and DC from -2^(n+2) to 2^(n+2) - 1.
 * Anything else fails with EXACTDCT_ERROR_COEFFICIENT_RANGE. */
EXACTDCT_API exactdct_status exactdct_encode_coefficients(exactdct_encoder* encoder,
                                                          const exactdct_coefficients* coefficients,
                                                          size_t first_row, size_t rows,
                                                          exactdct_output* output);

#ifdef __cplusplus
}
#endif

#endif /* EXACTDCT_ENCODE_H */
