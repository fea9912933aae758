/* A libjpeg encoder with the exact DCT:  attach WIDTH HEIGHT <pixels.rgb >picture.jpg */
#include <exactdct_jpeg.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

int main(int argc, char** argv) {
  if (argc != 3) {
    fputs("usage: attach WIDTH HEIGHT <pixels.rgb >picture.jpg\n", stderr);
    return 1;
  }
  struct jpeg_compress_struct cinfo;
  struct jpeg_error_mgr errors;
  cinfo.err = jpeg_std_error(&errors);
  jpeg_create_compress(&cinfo);
  jpeg_stdio_dest(&cinfo, stdout);
  cinfo.image_width = (JDIMENSION)strtoul(argv[1], NULL, 10);
  cinfo.image_height = (JDIMENSION)strtoul(argv[2], NULL, 10);
  cinfo.input_components = 3;
  cinfo.in_color_space = JCS_RGB;
  jpeg_set_defaults(&cinfo);
  jpeg_start_compress(&cinfo, TRUE);

  const exactdct_status status = exactdct_jpeg_attach(&cinfo);
  const char* failure = status == EXACTDCT_OK ? NULL : exactdct_status_message(status);

  static JSAMPLE pixels[3 * JPEG_MAX_DIMENSION];
  JSAMPROW row = pixels;
  while (failure == NULL && cinfo.next_scanline < cinfo.image_height) {
    if (fread(row, 3, cinfo.image_width, stdin) == cinfo.image_width) {
      jpeg_write_scanlines(&cinfo, &row, 1);
    } else {
      failure = "the input has too few pixels";
    }
  }
  if (failure == NULL) {
    jpeg_finish_compress(&cinfo);
  } else {
    fprintf(stderr, "%s\n", failure);
  }
  jpeg_destroy_compress(&cinfo);
  return failure == NULL ? 0 : 1;
}
