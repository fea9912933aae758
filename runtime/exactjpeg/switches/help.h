// The text of --help.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_

namespace exactjpeg {

inline constexpr char kHelp[] = R"(usage: exactjpeg [switches] [--] [FILE]

Encodes a PNM, PAM, BMP, PNG or JPEG picture, or Y4M or Motion JPEG video, as
JPEG with a correctly rounded DCT. Metadata is kept, or named in a warning.
Reads standard input and writes standard output by default.

Size and quality:
  -quality N[,...]    0 to 100, one for each table
  -web                the smallest file that looks this good
  -compact            only our own tables, for a smaller file
  -size N[k|M]        the best file of at most N bytes, such as 200k or 1.5M;
                      with -quality, no better than that quality
  -repack             shrink a JPEG, and keep every pixel the same
  -optimize           fit the Huffman tables to the picture
  -progressive        write a progressive JPEG

Colour and metadata:
  -grayscale          write a greyscale JPEG
  -rgb                write RGB in place of YCbCr
  -sample HxV[,...]   2x2 is 4:2:0, 1x1 is 4:4:4, and "same" is the input's
  -precision N        8 or 12 bits a sample
  -background COLOUR  behind transparency: white, black or '#rrggbb'
  -matrix MATRIX      a Y4M's colours are bt601, or bt709 as in HD video
  -range RANGE        a Y4M's samples are full or limited, whatever it says
  -icc FILE           embed this ICC profile
  -strip              keep only the metadata that the picture needs

Coding:
  -arithmetic         use arithmetic coding
  -baseline           limit divisors to 255
  -qtables FILE       read quantisation tables from FILE
  -qslots N[,...]     the table of each component
  -scans FILE         read a scan script from FILE
  -restart N[B]       a restart marker every N MCU rows, or with B, N MCUs
  -smooth N           smooth dithered input, 0 to 100
  -frs DESIGN         exact, or approximate: dm, ef437, ef12
  -dct METHOD         libjpeg-turbo's own transform instead: int, fast, float

Running:
  -outfile FILE       write FILE; for video, frame%04d.jpg gives numbered files
  -outdir FOLDER      write each input, or tree of inputs, into FOLDER
  -inplace            replace each JPEG among the inputs
  -keeptime           give the output the input's modification time
  -threads N          use up to N threads
  -maxmemory N[M]     refuse a picture that needs more kilobytes, or megabytes
  -maxpixels N[M]     refuse more pixels, or millions; 0 lifts the limits
  -memdst             write nothing, and print the compressed size
  -report             show progress
  -strict             treat warnings as errors
  -verbose            print the version and a summary
  -version            print the version and the SIMD target

Examples:
  exactjpeg -web -size 200k -outfile web.jpg photo.png
  exactjpeg -repack -strip -outfile public.jpg private.jpg   # no location
  ffmpeg -i hd.mp4 -pix_fmt yuv420p -f yuv4mpegpipe - |
      exactjpeg -matrix bt709 -outfile frame%04d.jpg

"man exactjpeg" has each switch's default and rules.
)";

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_
