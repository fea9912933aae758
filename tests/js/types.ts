// What the published types must take, and what they must refuse. tsc checks it; nothing runs it.
import { dct, encode, Encoder, type Options } from "exactdct";
import sharp from "sharp";

export async function accepted(pixels: ImageData, frame: VideoFrame): Promise<unknown[]> {
  const options: Options = { quality: 80, web: true, sampling: "444", dpi: [72, 96] };
  const raw = await sharp("a.png").raw().toBuffer({ resolveWithObject: true });
  const data = new Uint8Array(frame.allocationSize());
  const { format, colorSpace } = frame;
  const layout = await frame.copyTo(data);
  const plane = { data, width: 8, height: 8 };
  return [
    new Blob([
      await encode(pixels, options),
      await encode(raw),
      await encode({ ...raw.info, data }),
    ]),
    new Encoder(options).encode({ ...plane, format, layout, colorSpace }) satisfies Uint8Array,
    dct(plane) satisfies Int32Array,
    dct(plane, { divisors: 16 }) satisfies Int16Array,
  ];
}

export function refused(pixels: ImageData): void {
  // @ts-expect-error: there is no such option
  void encode(pixels, { qualty: 80 });
  // @ts-expect-error: there is no such sampling
  void encode(pixels, { sampling: "421" });
  // @ts-expect-error: the size is missing
  void encode({ data: pixels.data });
  // @ts-expect-error: samples are integers
  dct({ data: new Float32Array(64), width: 8, height: 8 });
}
