// libjpeg-turbo, from its making to its end. Video comes to it as three planes. WITH_ORACLE puts
// the oracle's DCT in place of its own, which gives the bytes that ours must write.
#include "bench/model/job.h"
#include "tests/support/jpeg.h"

namespace {

void WritePlanes(const model::Job& job, uint8_t* samples, j_compress_ptr cinfo) {
  JSAMPROW rows[3][16];
  JSAMPARRAY planes[] = {rows[0], rows[1], rows[2]};
  for (size_t top = 0; top < job.height; top += 16) {
    for (size_t y = 0; y < 16; ++y) rows[0][y] = samples + (top + y) * job.width;
    for (size_t y = 0; y < 8; ++y) {
      rows[1][y] = samples + job.Pixels() + (top / 2 + y) * (job.width / 2);
      rows[2][y] = rows[1][y] + job.Pixels() / 4;
    }
    jpeg_write_raw_data(cinfo, planes, 16);
  }
}

void WritePixels(const model::Job& job, uint8_t* samples, j_compress_ptr cinfo) {
  JSAMPROW rows[16];
  for (size_t top = 0; top < job.height; top += 16) {
    for (size_t y = 0; y < 16; ++y) rows[y] = samples + (top + y) * 3 * job.width;
    jpeg_write_scanlines(cinfo, rows, 16);
  }
}

size_t Encode(const model::Job& job, uint8_t* samples, std::span<uint8_t> out) {
  jpeg_compress_struct cinfo;
  jpeg_error_mgr errors;
  cinfo.err = jpeg_std_error(&errors);
  jpeg_create_compress(&cinfo);
  uint8_t* file = out.data();
  unsigned long size = out.size();
  jpeg_mem_dest(&cinfo, &file, &size);
  cinfo.image_width = static_cast<JDIMENSION>(job.width);
  cinfo.image_height = static_cast<JDIMENSION>(job.height);
  cinfo.input_components = 3;
  cinfo.in_color_space = job.is_video ? JCS_YCbCr : JCS_RGB;
  jpeg_set_defaults(&cinfo);
  jpeg_set_quality(&cinfo, job.quality, TRUE);
  cinfo.raw_data_in = job.is_video;
  cinfo.optimize_coding = job.coding == "optimised";
  if (job.coding == "progressive") jpeg_simple_progression(&cinfo);
  jpeg_start_compress(&cinfo, TRUE);
#ifdef WITH_ORACLE
  support::AttachOracle(&cinfo);
#endif
  job.is_video ? WritePlanes(job, samples, &cinfo) : WritePixels(job, samples, &cinfo);
  jpeg_finish_compress(&cinfo);
  jpeg_destroy_compress(&cinfo);
  return file == out.data() ? size : 0;
}

}  // namespace

int main(int argc, char** argv) { return model::Run(argc, argv, Encode); }
