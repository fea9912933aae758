/* failed_start height|destination|full|destroyed
 *
 * Makes jpeg_start_compress fail in that way, on a divisor too large for the integer methods.
 * Prints why it failed, and whether the settings are as they were. */
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

static struct jpeg_compress_struct cinfo;
static struct jpeg_error_mgr errors;
static struct jpeg_destination_mgr destination;
static jmp_buf failed;
static const char* way;

static void Fail(j_common_ptr common) {
  char message[JMSG_LENGTH_MAX];
  common->err->format_message(common, message);
  puts(message);
  longjmp(failed, 1);
}

/* A destination may leave by longjmp without going through error_exit. */
static boolean Refuse(j_compress_ptr unused) {
  (void)unused;
  puts("No room");
  longjmp(failed, 1);
}

static void Open(j_compress_ptr compressor) {
  static JOCTET buffer[64];
  if (strcmp(way, "destination") == 0) Refuse(compressor);
  destination.next_output_byte = buffer;
  destination.free_in_buffer = strcmp(way, "full") == 0 ? 1 : sizeof(buffer);
}

int main(int argc, char** argv) {
  way = argv[argc - 1];
  cinfo.err = jpeg_std_error(&errors);
  errors.error_exit = Fail;
  jpeg_create_compress(&cinfo);
  destination.init_destination = Open;
  destination.empty_output_buffer = Refuse;
  cinfo.dest = &destination;
  cinfo.image_width = 8;
  cinfo.image_height = strcmp(way, "height") == 0 ? 0 : 8;
  cinfo.input_components = 1;
  cinfo.in_color_space = JCS_GRAYSCALE;
  jpeg_set_defaults(&cinfo);
  cinfo.quant_tbl_ptrs[0]->quantval[63] = 8192;
  if (strcmp(way, "destroyed") == 0) {
    jpeg_destroy_compress(&cinfo);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): so that a read of the freed table cannot pass */
    cinfo.quant_tbl_ptrs[0] = (JQUANT_TBL*)8;
  }

  const struct jpeg_error_mgr before = errors;
  if (setjmp(failed) == 0) jpeg_start_compress(&cinfo, TRUE);
  const int kept = cinfo.dct_method == JDCT_ISLOW && errors.error_exit == Fail &&
                   errors.emit_message == before.emit_message &&
                   errors.reset_error_mgr == before.reset_error_mgr &&
                   destination.init_destination == Open &&
                   destination.empty_output_buffer == Refuse;
  puts(kept ? "kept" : "changed");
  return fflush(stdout);
}
