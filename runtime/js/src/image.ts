// From a caller's image to checked planes, in a format of the library's.
import {
  type Bytes,
  bytesOf,
  choice,
  fieldsOf,
  flag,
  integer,
  kindOf,
  wrongType,
} from "./checks.js";

/** WebCodecs' names where it has them. In "RGBX" and "BGRX" the fourth byte is ignored. */
export type PixelFormat =
  | "GRAY"
  | "RGB"
  | "BGR"
  | "RGBA"
  | "BGRA"
  | "RGBX"
  | "BGRX"
  | "I420"
  | "I422"
  | "I444"
  | "NV12"
  | "NV21"
  | "YUYV"
  | "UYVY";

/** The fields of WebCodecs' VideoColorSpace. */
export interface ColorSpace {
  /** Of YUV: "bt709" by default, as in WebCodecs; or "bt470bg", "smpte170m" or "bt601". */
  readonly matrix?: string | null | undefined;
  /** Of YUV: false by default, which is video's range of 16 to 235. */
  readonly fullRange?: boolean | null | undefined;
  readonly primaries?: string | null | undefined;
  readonly transfer?: string | null | undefined;
}

/** An ImageData, or pixels of 8 bits a sample from anywhere else. */
export interface Pixels {
  readonly data: Bytes;
  readonly width: number;
  readonly height: number;
  /** 1 for grey, 3 for RGB, 4 for RGBA. By default, the size of the data tells. */
  readonly channels?: number | undefined;
  /** In place of `channels`. Any other name is an error, but for sharp's "raw". */
  readonly format?: PixelFormat | (string & {}) | null | undefined;
  /** Where each plane lies, as VideoFrame.copyTo() reports it. By default there are no gaps. */
  readonly layout?: readonly { readonly offset: number; readonly stride: number }[] | undefined;
  /** That of a VideoFrame, or of an ImageData. */
  readonly colorSpace?: ColorSpace | string | undefined;
}

/** Pixels, or what sharp's `raw().toBuffer({ resolveWithObject: true })` gives. */
export type Image = Pixels | { readonly data: Bytes; readonly info: Omit<Pixels, "data"> };

/** A plane has `bytes` for every `across` pixels, and a row for every `down` rows of them. */
type PlaneShape = readonly [bytes: number, across: number, down: number];

interface Format {
  readonly code: number; // EXACTDCT_PIXELS_*
  readonly planes: readonly PlaneShape[];
  readonly isYuv?: true;
  /** With alpha: the byte of a pixel that holds red. */
  readonly redBeforeAlpha?: 0 | 2;
}

const FULL: PlaneShape = [1, 1, 1];
const FORMATS: Readonly<Record<PixelFormat, Format>> = {
  GRAY: { code: 0, planes: [FULL] },
  RGB: { code: 1, planes: [[3, 1, 1]] },
  BGR: { code: 2, planes: [[3, 1, 1]] },
  RGBA: { code: 3, planes: [[4, 1, 1]], redBeforeAlpha: 0 },
  BGRA: { code: 4, planes: [[4, 1, 1]], redBeforeAlpha: 2 },
  RGBX: { code: 3, planes: [[4, 1, 1]] },
  BGRX: { code: 4, planes: [[4, 1, 1]] },
  I420: { code: 10, planes: [FULL, [1, 2, 2], [1, 2, 2]], isYuv: true },
  I422: { code: 11, planes: [FULL, [1, 2, 1], [1, 2, 1]], isYuv: true },
  I444: { code: 12, planes: [FULL, FULL, FULL], isYuv: true },
  NV12: { code: 9, planes: [FULL, [2, 2, 2]], isYuv: true },
  NV21: { code: 15, planes: [FULL, [2, 2, 2]], isYuv: true },
  YUYV: { code: 8, planes: [[4, 2, 1]], isYuv: true },
  UYVY: { code: 13, planes: [[4, 2, 1]], isYuv: true },
};
const BY_CHANNELS = new Map([
  [1, FORMATS.GRAY],
  [3, FORMATS.RGB],
  [4, FORMATS.RGBA],
]);
// EXACTDCT_MATRIX_*.
const MATRICES = { bt709: 1, bt601: 0, bt470bg: 0, smpte170m: 0 };
// What a viewer can show as sRGB, which it assumes of a file with no profile.
const NEAR_SRGB: readonly unknown[] = ["srgb", "bt709", "bt470bg", "smpte170m", "iec61966-2-1"];
const MAX_SIDE = 65500;

export interface Plane {
  readonly offset: number;
  readonly stride: number;
  readonly rowBytes: number;
  readonly down: number;
}

export interface Picture {
  readonly data: Uint8Array;
  readonly width: number;
  readonly height: number;
  readonly format: Format;
  readonly planes: readonly Plane[];
  readonly limitedRange: boolean;
  readonly matrix: number;
}

/** The bytes from the start of a plane's row to the end of the last one that serves `rows`. */
export function spanOf(plane: Plane, rows: number): number {
  return (Math.ceil(rows / plane.down) - 1) * plane.stride + plane.rowBytes;
}

function formatOf(
  fields: Readonly<Record<string, unknown>>,
  bytes: number,
  pixels: number,
): Format {
  const { format, channels, layout } = fields;
  if (format !== undefined && format !== "raw") return choice("format", format, FORMATS);
  if (channels !== undefined) {
    const chosen = BY_CHANNELS.get(integer("channels", channels, 1, 4));
    if (chosen) return chosen;
    throw new RangeError("channels must be 1, 3 or 4; convert grey with alpha to RGBA");
  }
  if (layout !== undefined) {
    throw new TypeError("an image with a layout needs a format or channels");
  }
  const chosen = BY_CHANNELS.get(bytes / pixels);
  if (chosen) return chosen;
  throw new RangeError(
    `data has ${bytes} bytes, which is not 1, 3 or 4 for each of ${pixels} pixels`,
  );
}

function packedPlanes(format: Format, width: number, height: number): Plane[] {
  let offset = 0;
  return format.planes.map(([bytes, across, down]) => {
    const rowBytes = bytes * Math.ceil(width / across);
    const plane = { offset, stride: rowBytes, rowBytes, down };
    offset += spanOf(plane, height);
    return plane;
  });
}

function planesOf(layout: unknown, packed: Plane[], height: number, size: number): Plane[] {
  if (layout === undefined) {
    const wanted = packed.reduce((sum, plane) => sum + spanOf(plane, height), 0);
    if (size === wanted) return packed;
    throw new RangeError(`data has ${size} bytes, but this size and format take ${wanted}`);
  }
  if (!Array.isArray(layout)) throw wrongType("layout", "an array", layout);
  if (layout.length !== packed.length) {
    throw new RangeError(`layout has ${layout.length} planes, but the format has ${packed.length}`);
  }
  return packed.map(({ rowBytes, down }, i) => {
    const name = `layout[${i}]`;
    const given = fieldsOf(name, layout[i]);
    const offset = integer(`${name}.offset`, given["offset"], 0, 2 ** 32);
    const stride = integer(`${name}.stride`, given["stride"], rowBytes, 2 ** 31 - 1);
    const plane = { offset, stride, rowBytes, down };
    const end = offset + spanOf(plane, height);
    if (end > size) throw new RangeError(`data has ${size} bytes, but ${name} ends at ${end}`);
    return plane;
  });
}

export function pictureOf(image: unknown, hasProfile: boolean): Picture {
  const outer = fieldsOf("the image", image);
  if (outer["data"] === undefined) {
    throw new TypeError(
      `the image must hold pixels, as { data, width, height }, and this ${kindOf(image)} has no data`,
    );
  }
  const data = bytesOf("data", outer["data"]);
  if (data.length === 0) throw new RangeError("data is empty, or its buffer was transferred");
  const isSharps = outer["width"] === undefined && outer["info"] !== undefined;
  const fields = isSharps ? fieldsOf("info", outer["info"]) : outer;
  const width = integer("width", fields["width"], 1, MAX_SIDE);
  const height = integer("height", fields["height"], 1, MAX_SIDE);
  const format = formatOf(fields, data.length, width * height);
  const planes = planesOf(
    fields["layout"],
    packedPlanes(format, width, height),
    height,
    data.length,
  );

  const given = fields["colorSpace"] ?? {};
  const space = typeof given === "string" ? { primaries: given } : fieldsOf("colorSpace", given);
  for (const name of [space["primaries"], space["transfer"]]) {
    if (typeof name === "string" && !NEAR_SRGB.includes(name) && !hasProfile) {
      throw new RangeError(
        `colours in "${name}" would be shown as sRGB: convert them, or give their iccProfile`,
      );
    }
  }
  if (!format.isYuv) return { data, width, height, format, planes, limitedRange: false, matrix: 0 };
  const limitedRange = !flag("colorSpace.fullRange", space["fullRange"] ?? false);
  const matrix = choice("colorSpace.matrix", space["matrix"] ?? "bt709", MATRICES);
  return { data, width, height, format, planes, limitedRange, matrix };
}
