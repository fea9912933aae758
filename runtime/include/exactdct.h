/* exactdct: the 8x8 forward DCT and quantiser of JPEG, correctly rounded.
 *
 * F(v,u) is the real-valued DCT of ITU-T T.81 A.3.3, of level-shifted samples; v is the vertical
 * frequency. "Exact" means that an output is round(F / Q), ties away from zero, for every input.
 * Only the option `dead_zone` changes that rule, and it is kept just as exactly.
 * No output depends on the CPU, the compiler, the thread count or the floating-point mode.
 *
 * Tables are in natural order, entry 8 * v + u, and so are outputs unless their plan says not.
 * Every function is thread-safe. One that fails has written nothing. None prints, exits or throws.
 */
#ifndef EXACTDCT_H
#define EXACTDCT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of this header. exactdct_version() gives that of the library in use. */
#define EXACTDCT_VERSION_MAJOR 0
#define EXACTDCT_VERSION_MINOR 4
#define EXACTDCT_VERSION_PATCH 0

/* On Windows a caller defines nothing, whether it links the DLL or the static library. */
#if defined(_WIN32) && defined(EXACTDCT_BUILDING_DLL)
#define EXACTDCT_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define EXACTDCT_API __attribute__((visibility("default")))
#else
#define EXACTDCT_API
#endif

/* Later releases may add values: treat anything but EXACTDCT_OK as a failure. */
typedef int exactdct_status;
enum {
  EXACTDCT_OK = 0,
  EXACTDCT_ERROR_NULL_POINTER = 1,
  EXACTDCT_ERROR_NO_MEMORY = 2,
  EXACTDCT_ERROR_ZERO_DIVISOR = 3,
  EXACTDCT_ERROR_FRACTION_BITS = 4,
  EXACTDCT_ERROR_OPTIONS_SIZE = 5,
  EXACTDCT_ERROR_SAMPLE_FORMAT = 6,
  EXACTDCT_ERROR_FRS = 7,
  EXACTDCT_ERROR_ESTIMATOR = 8,
  EXACTDCT_ERROR_TARGET = 9,
  EXACTDCT_ERROR_THREADS = 10,
  EXACTDCT_ERROR_SHORT_STRIDE = 11,
  EXACTDCT_ERROR_SHORT_INPUT = 12,
  EXACTDCT_ERROR_SHORT_OUTPUT = 13,
  EXACTDCT_ERROR_SIZE_OVERFLOW = 14,
  EXACTDCT_ERROR_SAMPLE_RANGE = 15,
  /* From exactdct_jpeg.h only. */
  EXACTDCT_ERROR_JPEG_ABI = 16,
  EXACTDCT_ERROR_JPEG_STATE = 17,
  EXACTDCT_ERROR_JPEG_LOSSLESS = 18,
  EXACTDCT_ERROR_JPEG_SCALING = 19,
  /* From exactdct_encode.h only. */
  EXACTDCT_ERROR_SETTINGS_SIZE = 20,
  EXACTDCT_ERROR_DIMENSIONS = 21,
  EXACTDCT_ERROR_PIXEL_FORMAT = 22,
  EXACTDCT_ERROR_PRECISION = 23,
  EXACTDCT_ERROR_SAMPLING = 24,
  EXACTDCT_ERROR_QUALITY = 25,
  EXACTDCT_ERROR_TABLE_CONFLICT = 26,
  EXACTDCT_ERROR_RESTART = 27,
  EXACTDCT_ERROR_DENSITY = 28,
  EXACTDCT_ERROR_MARKER = 29,
  EXACTDCT_ERROR_ICC_SIZE = 30,
  EXACTDCT_ERROR_ROWS = 31,
  EXACTDCT_ERROR_WRITE = 32,
  EXACTDCT_ERROR_SIZE_LIMIT = 33,
  EXACTDCT_ERROR_COLOUR_SPACE = 34,
  EXACTDCT_ERROR_MATRIX = 35,
  EXACTDCT_ERROR_SAMPLING_FACTORS = 36,
  EXACTDCT_ERROR_MCU_SIZE = 37,
  EXACTDCT_ERROR_TABLE_NUMBER = 38,
  EXACTDCT_ERROR_SCANS = 39,
  EXACTDCT_ERROR_COEFFICIENT_RANGE = 40
};

/* A static string that names the cause. Never NULL. */
EXACTDCT_API const char* exactdct_status_message(exactdct_status status);

/* "MAJOR.MINOR.PATCH" of the library in use. */
EXACTDCT_API const char* exactdct_version(void);

/* How samples of n = sample_bits bits are stored. A sample out of range is an error.
 * Differences of 8-bit samples need n = 9. */
enum {
  EXACTDCT_SAMPLE_U8 = 0,  /* uint8_t, 0 to 2^n - 1, n <= 8; level-shifted by 2^(n-1) */
  EXACTDCT_SAMPLE_U16 = 1, /* uint16_t, 0 to 2^n - 1; level-shifted by 2^(n-1) */
  EXACTDCT_SAMPLE_S16 = 2  /* int16_t residuals, -2^(n-1) to 2^(n-1) - 1; no level shift */
};

/* The final reconstruction step. The last three are the paper's: they give the same bits
 * everywhere, but round an F that may be off by the stated error times 2^(sample_bits - 8). */
enum {
  EXACTDCT_FRS_EXACT = 0,
  EXACTDCT_FRS_DM = 1,    /* Dempster-Macleod: 0.90 */
  EXACTDCT_FRS_EF437 = 2, /* expansion factor {437, 181, 473}: 0.19 */
  EXACTDCT_FRS_EF12 = 3   /* expansion factor {12, 5, 13}: 18.9 */
};

/* How EXACTDCT_FRS_EXACT makes its first estimate. This changes speed, never a result. */
enum {
  EXACTDCT_ESTIMATOR_DEFAULT = 0, /* $EXACTDCT_ESTIMATOR (shift-add or multiply), else shift-add */
  EXACTDCT_ESTIMATOR_SHIFT_ADD = 1,
  EXACTDCT_ESTIMATOR_MULTIPLY = 2
};

/* Start from exactdct_default_options(). Later releases may add fields at the end. */
typedef struct exactdct_options {
  size_t size;        /* sizeof(exactdct_options) */
  int sample_type;    /* EXACTDCT_SAMPLE_* */
  int sample_bits;    /* 4 to 12 */
  uint8_t frs[64];    /* EXACTDCT_FRS_*, for each coefficient on its own */
  int estimator;      /* EXACTDCT_ESTIMATOR_* */
  const char* target; /* the best target allowed (see exactdct_target); NULL: $EXACTDCT_TARGET */
  /* Since 0.3. If not 0, every coefficient but F(0,0) is zero where |F| < 5 Q / 8, and otherwise
   * round(F / Q) as ever. The paper's designs apply this to their own approximate F. Only quantised
   * and zigzag plans have a Q: on the others it has no effect. */
  int dead_zone;
} exactdct_options;

/* 8-bit samples in uint8_t, every coefficient exact. A NULL options pointer means the same. */
static inline exactdct_options exactdct_default_options(void) {
  /* NOLINTNEXTLINE(modernize-use-nullptr): this is C */
  exactdct_options options = {sizeof(exactdct_options), EXACTDCT_SAMPLE_U8, 8, {0}, 0, NULL, 0};
  return options;
}

/* The same defaults, for other languages, which cannot call an inline function. `size` is the
 * caller's sizeof(exactdct_options), which may be that of an earlier release: no more bytes than
 * that are written here or read later, and the fields that it lacks have their defaults. */
EXACTDCT_API exactdct_status exactdct_init_options(exactdct_options* options, size_t size);

/* A plan is immutable: any number of threads may use it at once. It keeps no pointer to the
 * arguments it was made from. The function that makes it fixes the kind of output. */
typedef struct exactdct_plan exactdct_plan;

/* Output: int16_t[64] a block, round(F / divisor). Divisors are 1 to 65535. */
EXACTDCT_API exactdct_status exactdct_plan_quantised(const uint16_t divisors[64],
                                                     const exactdct_options* options,
                                                     exactdct_plan** plan);

/* The same values, in the zigzag order of T.81 figure A.6. The divisors stay in natural order. */
EXACTDCT_API exactdct_status exactdct_plan_zigzag(const uint16_t divisors[64],
                                                  const exactdct_options* options,
                                                  exactdct_plan** plan);

/* Output: int32_t[64] a block, round(F * 2^fraction_bits), with 0 to 15 fraction bits.
 * Three is the scale of libjpeg's and FFmpeg's forward DCT. */
EXACTDCT_API exactdct_status exactdct_plan_fixed_point(const uint8_t fraction_bits[64],
                                                       const exactdct_options* options,
                                                       exactdct_plan** plan);

/* Output: int32_t[64] a block, F * 2^fraction_bits truncated toward zero, exactly. Use it if you
 * quantise for yourself: rounded output would be rounded twice. With an output t, one fraction bit
 * or more, and d = Q << fraction_bits, the integer (|t| + d / 2) / d is |round(F / Q)|. */
EXACTDCT_API exactdct_status exactdct_plan_truncated(const uint8_t fraction_bits[64],
                                                     const exactdct_options* options,
                                                     exactdct_plan** plan);

/* Output: int32_t[64][4] a block, the integers (Ya, Yb, Yc, Yd) for which, with no error,
 *
 *     F(v,u) = (Ya + Yb z1 + Yc z2 + Yd z1 z2) / (128 k(v) k(u)),
 *     z1, z2 = sqrt(2 + sqrt 2) +- sqrt(2 - sqrt 2),  k(0) = 1,  k(n) = sqrt 2 cos(n pi / 16).
 *
 * There is no reconstruction, so options->frs has no effect. */
EXACTDCT_API exactdct_status exactdct_plan_error_free(const exactdct_options* options,
                                                      exactdct_plan** plan);

/* Accepts NULL. */
EXACTDCT_API void exactdct_plan_destroy(exactdct_plan* plan);

/* The instruction set a plan runs on: "avx512", "avx2", "sse4", "neon", "wasm" or "scalar". For
 * NULL, the one that a plan with default options would get, or "none" if $EXACTDCT_TARGET is no
 * such name. A cap may also be "avx512bw", which is AVX-512 without VBMI2 and reads as "avx512". */
EXACTDCT_API const char* exactdct_target(const exactdct_plan* plan);

/* The two transforms allocate nothing, and use up to 64 KiB of stack. Sizes and strides count
 * bytes; widths count samples. Buffers may have any alignment. They must not overlap, nor be NULL
 * even when empty. */

/* Transforms `count` packed blocks, each of 64 samples row by row, on the calling thread. */
EXACTDCT_API exactdct_status exactdct_transform_blocks(const exactdct_plan* plan,
                                                       const void* samples, size_t samples_size,
                                                       size_t count, void* out, size_t out_size);

/* Transforms a plane into ceil(width / 8) * ceil(height / 8) blocks, left to right and then top to
 * bottom, replicating its last column and row. `samples` points to the top row; a negative stride
 * means that lower rows lie before it. The rows span (height - 1) * |stride| bytes plus one row,
 * which samples_size must cover; bytes between rows are never read.
 *
 * `threads` is the most OpenMP threads to use; 0 takes OpenMP's default. With 1, or for a small
 * plane, OpenMP is never entered. Pass 1 where its runtime is unwelcome: that allocates as it
 * starts threads, and ends the process if it cannot. The calling thread alone is used in a library
 * built without OpenMP, and in a child that was forked from a process with threads after this
 * library was loaded. */
EXACTDCT_API exactdct_status exactdct_transform_plane(const exactdct_plan* plan,
                                                      const void* samples, size_t samples_size,
                                                      size_t width, size_t height, ptrdiff_t stride,
                                                      void* out, size_t out_size, int threads);

#ifdef __cplusplus
}
#endif

#endif /* EXACTDCT_H */
