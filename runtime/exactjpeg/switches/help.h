// The text of --help.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_

namespace exactjpeg {

inline constexpr char kHelp[] = R"(usage: exactjpeg [switches] [--] [FILE]

Encodes a PNM, PAM, BMP, PNG or JPEG picture, or Y4M or Motion JPEG video, as
JPEG with a correctly rounded DCT. Metadata is kept, or named in a warning.
Reads standard input and writes standard output by default. Most switches are
cjpeg's, and may be abbreviated in the same way; -- ends them.

  -outfile FILE       write FILE; for video, frame%04d.jpg gives numbered files
  -quality N[,...]    0 to 100, one for each table; the default is 75
  -compact            our own tables: a smaller file that looks as good
  -size N[k|M]        the best file of at most N bytes, thousands or millions
  -grayscale          write a greyscale JPEG
  -rgb                write RGB in place of YCbCr
  -optimize           fit the Huffman tables to the picture: smaller, slower
  -progressive        write a progressive JPEG
  -arithmetic         use arithmetic coding, which many decoders lack
  -precision N        8 bits a sample (the default), or 12, which many lack
  -sample HxV[,...]   sampling factors: 2x2 is 4:2:0, 1x1 is 4:4:4
  -restart N[B]       a restart marker every N MCU rows, or with B, N MCUs
  -smooth N           smooth dithered input, 0 to 100
  -icc FILE           embed this ICC profile
  -strip              keep only orientation, colour profile and pixel shape
  -background COLOUR  behind transparency: white (the default), black, '#rrggbb'
  -keeptime           give the output the input's modification time
  -range RANGE        a Y4M's samples are full or limited, whatever it says
  -baseline           limit divisors to 255
  -qtables FILE       read quantisation tables from FILE
  -qslots N[,...]     the table of each component
  -scans FILE         read a scan script from FILE
  -frs DESIGN         exact (the default), or approximate: dm, ef437, ef12
  -dct METHOD         libjpeg-turbo's own transform instead: int, fast, float
  -threads N          use up to N threads; the default is all cores
  -maxmemory N[M]     limit libjpeg's buffers to N kilobytes, or megabytes
  -maxpixels N[M]     refuse more than N pixels, or millions; 0 is no limit
  -memdst             write nothing, and print the compressed size
  -report             show progress, even if standard error is no terminal
  -strict             treat warnings as errors
  -verbose            print the version and a summary
  -version            print the version and the SIMD target

Examples:
  exactjpeg -quality 90 -outfile photo.jpg photo.png
  exactjpeg -compact -optimize -size 200k -outfile web.jpg photo.png
  exactjpeg -strip -outfile public.jpg private.jpg
  exactjpeg -outfile frame%04d.jpg clip.y4m
  ffmpeg -i clip.mp4 -vf scale=out_color_matrix=bt601:out_range=full \
      -pix_fmt yuv420p -f yuv4mpegpipe - | exactjpeg -outfile clip.mjpeg
  parallel exactjpeg -threads 1 -outfile {.}.jpg {} ::: *.png

See "man exactjpeg" for formats, metadata and limits.
)";

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_
