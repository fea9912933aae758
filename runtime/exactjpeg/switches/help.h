// The text of --help.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_

namespace exactjpeg {

inline constexpr char kHelp[] = R"(usage: exactjpeg [SWITCHES] [-outfile FILE] [INPUT]
       exactjpeg [SWITCHES] -outdir FOLDER INPUT...
       exactjpeg [SWITCHES] -inplace INPUT...

Encodes PNM, PAM, BMP, PNG or JPEG pictures, and Y4M or Motion JPEG video, as
JPEG with a correctly rounded DCT. Metadata is kept, or named in a warning.

Examples:
  exactjpeg -quality 90 -outfile photo.jpg photo.png
  exactjpeg -web -strip -outdir site photos   # small copies, with no location
  exactjpeg -repack -inplace photos           # smaller, with the same pixels
  exactjpeg -web -size 200k -outfile upload.jpg photo.jpg
  ffmpeg -i hd.mp4 -pix_fmt yuv420p -f yuv4mpegpipe - |
      exactjpeg -matrix bt709 -outfile frame%04d.jpg

Files (by default, standard input and standard output):
  -outfile FILE       write FILE; for video, frame%04d.jpg gives numbered files
  -outdir FOLDER      encode files and whole folders into FOLDER
  -inplace            replace the JPEGs among files and whole folders; this
                      loses quality, unless -repack is given too
  -keeptime           give each output its input's modification time

Size and quality:
  -quality N[,...]    0 to 100 (default 75); a list gives one for each table
  -web                a smaller file that looks as good at the same quality
  -size N[k|M]        the best file of at most N bytes, such as 200k or 1.5M;
                      with -quality, the file is no better than that quality
  -repack             shrink a JPEG, and keep every pixel the same
  -compact            use exactdct's quantisation tables, for a smaller file
  -optimize           fit the Huffman tables to the picture
  -progressive        write a progressive JPEG
  -baseline           limit divisors to 255, and make -web and -repack write
                      sequential files, as cameras and photo frames need

Colour and metadata:
  -strip              keep only the metadata that the picture needs
  -except LIST        with -strip, also keep any of copyright,dpi,hdr
  -icc FILE           embed this ICC profile
  -background COLOUR  the colour behind transparency: white, black or '#rrggbb'
  -grayscale          write a greyscale JPEG
  -rgb                write RGB in place of YCbCr
  -sample HxV[,...]   2x2 is 4:2:0, 1x1 is 4:4:4, and "same" is the input's
  -precision N        write 8 or 12 bits a sample
  -matrix MATRIX      a Y4M's colours are bt601, or bt709 as in HD video
  -range RANGE        a Y4M's samples are full or limited, whatever it says

Coding:
  -arithmetic         use arithmetic coding, which browsers cannot read
  -qtables FILE       read quantisation tables from FILE
  -qslots N[,...]     choose the table of each component
  -scans FILE         read a scan script from FILE
  -restart N[B]       a restart marker every N MCU rows, or with B, N MCUs
  -smooth N           smooth dithered input, with a strength of 0 to 100
  -frs DESIGN         the DCT's last step: exact, or approximate dm, ef437, ef12
  -dct METHOD         use libjpeg-turbo's own transform: int, fast or float

Running:
  -threads N          use up to N threads
  -maxmemory N[M]     refuse a picture that needs more kilobytes, or megabytes
  -maxpixels N[M]     refuse more pixels, or millions; 0 lifts the limits
  -memdst             write nothing, and print the compressed size
  -report             show progress
  -strict             treat warnings as errors
  -verbose            print the version, and the size of each output
  -version            print the version and the SIMD target

"man exactjpeg" gives each switch's default and rules.
)";

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_HELP_H_
