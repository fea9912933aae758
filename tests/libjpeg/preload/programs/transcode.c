/* transcode FILE: writes the JPEG's coefficients to stdout, as a progressive file. */
#include <stdio.h>

#include <jpeglib.h>

int main(int argc, char** argv) {
  FILE* file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (file == NULL) return 2;
  struct jpeg_error_mgr errors;
  struct jpeg_decompress_struct in;
  struct jpeg_compress_struct out;
  in.err = out.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&in);
  jpeg_create_compress(&out);
  jpeg_stdio_src(&in, file);
  jpeg_stdio_dest(&out, stdout);
  jpeg_read_header(&in, TRUE);
  jvirt_barray_ptr* arrays = jpeg_read_coefficients(&in);
  jpeg_copy_critical_parameters(&in, &out);
  jpeg_simple_progression(&out);
  jpeg_write_coefficients(&out, arrays);
  jpeg_finish_compress(&out);
  return fclose(file);
}
