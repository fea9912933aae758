/* reuse STEP...
 *
 * Runs each step on one cinfo, whose parameters are set once, at quality 90. It reads 256x192 RGB
 * pixels from "pixels". Step N's output goes to the file "N". A step is one of:
 *
 *   whole        a picture with all its tables
 *   abbreviated  a picture with only the tables that have not been sent
 *   tables       only the tables
 *   aborted      half a picture
 *   progressive  a whole picture, after jpeg_simple_progression, which lasts
 */
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

enum { kWidth = 256, kHeight = 192 };

static JSAMPLE pixels[kHeight][3 * kWidth];

static void Step(j_compress_ptr cinfo, const char* step) {
  if (strcmp(step, "tables") == 0) {
    jpeg_write_tables(cinfo);
    return;
  }
  if (strcmp(step, "progressive") == 0) jpeg_simple_progression(cinfo);
  const JDIMENSION rows = strcmp(step, "aborted") == 0 ? kHeight / 2 : kHeight;
  jpeg_start_compress(cinfo, strcmp(step, "abbreviated") != 0);
  while (cinfo->next_scanline < rows) {
    JSAMPROW row = pixels[cinfo->next_scanline];
    jpeg_write_scanlines(cinfo, &row, 1);
  }
  (rows == kHeight ? jpeg_finish_compress : jpeg_abort_compress)(cinfo);
}

int main(int argc, char** argv) {
  FILE* file = fopen("pixels", "rb");
  if (file == NULL) return 2;
  const size_t count = fread(pixels, sizeof(pixels), 1, file);
  if (fclose(file) != 0 || count != 1) return 2;
  struct jpeg_error_mgr errors;
  struct jpeg_compress_struct cinfo;
  cinfo.err = jpeg_std_error(&errors);
  jpeg_create_compress(&cinfo);
  cinfo.image_width = kWidth;
  cinfo.image_height = kHeight;
  cinfo.input_components = 3;
  cinfo.in_color_space = JCS_RGB;
  jpeg_set_defaults(&cinfo);
  jpeg_set_quality(&cinfo, 90, TRUE);
  for (int i = 1; i < argc; ++i) {
    char name[16];
    snprintf(name, sizeof(name), "%d", i - 1);
    file = fopen(name, "wb");
    if (file == NULL) return 2;
    jpeg_stdio_dest(&cinfo, file);
    Step(&cinfo, argv[i]);
    fclose(file);
  }
  jpeg_destroy_compress(&cinfo);
  return 0;
}
