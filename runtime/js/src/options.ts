// From a caller's options to the settings of the library.
import { type Bytes, bytesOf, choice, flag, integer, optionsOf, wrongType } from "./checks.js";

export type Sampling =
  | "444"
  | "422"
  | "420"
  | "440"
  | "411"
  | "gray"
  | "4:4:4"
  | "4:2:2"
  | "4:2:0"
  | "4:4:0"
  | "4:1:1"
  | "grey";

export interface Options {
  /** 1 to 100, as in libjpeg. The default is 75. With `maxSize`, it is the highest to use. */
  quality?: number | undefined;
  /** That of the file. By default RGB gets "420", and other input keeps its own. */
  sampling?: Sampling | undefined;
  /** Huffman tables made for this picture, which give a smaller file. */
  optimize?: boolean | undefined;
  /** A progressive file, with such tables. */
  progressive?: boolean | undefined;
  /** Quantisation tables that give smaller files for the same look. */
  compact?: boolean | undefined;
  /** All that makes a file small: tuned tables, a dead zone and short progressive scans. */
  web?: boolean | undefined;
  /** The best file of at most this many bytes, and of at most `quality` if that is given. */
  maxSize?: number | undefined;
  /** What shows through transparent pixels: red, green and blue, or "#rrggbb". White by default. */
  background?: readonly [number, number, number] | string | undefined;
  iccProfile?: Bytes | undefined;
  /** With or without its "Exif\0\0". */
  exif?: Bytes | undefined;
  xmp?: Bytes | string | undefined;
  comment?: Bytes | string | undefined;
  /** One density, or the horizontal and the vertical. */
  dpi?: number | readonly [number, number] | undefined;
}

/** Checked options. They share no memory with the caller's. */
export interface Settings {
  /** 0 if the size limit alone chooses it. */
  quality: number;
  /** The arguments of createEncoder that lie between the quality and the metadata's sizes. */
  readonly switches: readonly number[];
  readonly hasSizeLimit: boolean;
  readonly hasProfile: boolean;
  readonly background: Rgb;
  /** The Exif, the XMP, the comment and the profile. */
  readonly metadata: readonly Uint8Array[];
}

type Rgb = readonly [number, number, number];

const NAMES = [
  "quality",
  "sampling",
  "optimize",
  "progressive",
  "compact",
  "web",
  "maxSize",
  "background",
  "iccProfile",
  "exif",
  "xmp",
  "comment",
  "dpi",
] as const satisfies readonly (keyof Options)[];

// EXACTDCT_SAMPLING_*.
const SAMPLINGS = { 420: 1, 422: 2, 440: 3, 444: 4, gray: 5, 411: 6 };
const MAX_MARKER_BYTES = 65533;
const MAX_PROFILE_BYTES = 16707345;
const NO_BYTES = new Uint8Array(0);

export function qualityOf(value: unknown): number {
  if (typeof value === "number" && value > 0 && value < 1) {
    throw new RangeError(`quality must be 1 to 100, not a fraction like the canvas's: ${value}`);
  }
  return integer("quality", value, 1, 100);
}

function backgroundOf(value: unknown): Rgb {
  if (typeof value === "string") {
    if (!/^#([\da-f]{3}){1,2}$/i.test(value)) {
      throw new RangeError(`background must be "#rrggbb" or "#rgb", not "${value}"`);
    }
    const rgb = parseInt(
      value.length === 4 ? value.replace(/\w/g, "$&$&").slice(1) : value.slice(1),
      16,
    );
    return [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
  }
  if (!Array.isArray(value) || value.length !== 3) {
    throw wrongType("background", 'an array of red, green and blue, or "#rrggbb"', value);
  }
  const level = (i: number): number => integer(`background[${i}]`, value[i], 0, 255);
  return [level(0), level(1), level(2)];
}

function densitiesOf(dpi: unknown): number[] {
  const pair: unknown[] = Array.isArray(dpi) && dpi.length === 2 ? [...dpi] : [dpi, dpi];
  return pair.map((value) => {
    if (typeof value !== "number") throw wrongType("dpi", "a number or a pair of numbers", value);
    return integer("dpi", Math.round(value), 1, 65535);
  });
}

/** A copy that starts with the prefix, whether or not the value does. */
function payloadOf(name: string, value: unknown, prefix: string, room: number): Uint8Array {
  if (value === undefined || value === null) return NO_BYTES;
  const isText = typeof value === "string" && (name === "xmp" || name === "comment");
  const head = new TextEncoder().encode(prefix);
  let body = isText ? new TextEncoder().encode(value) : bytesOf(name, value);
  if (head.every((byte, i) => body[i] === byte)) body = body.subarray(head.length);
  if (body.length === 0) return NO_BYTES;
  if (head.length + body.length > room) {
    throw new RangeError(
      `${name} has ${body.length} bytes, and JPEG has room for only ${room - head.length}`,
    );
  }
  const payload = new Uint8Array(head.length + body.length);
  payload.set(head);
  payload.set(body, head.length);
  return payload;
}

export function settingsOf(given: unknown): Settings {
  const options = optionsOf(given, NAMES);
  /** Null counts as absent. */
  const read = <T>(name: keyof Options, check: (value: unknown) => T, absent: T): T =>
    (options[name] ?? null) === null ? absent : check(options[name]);
  const bit = (name: keyof Options): number => read(name, (value) => +flag(name, value), 0);

  const maxSize = read("maxSize", (value) => integer("maxSize", value, 1, 2 ** 31 - 1), 0);
  const profile = payloadOf("iccProfile", options.iccProfile, "", MAX_PROFILE_BYTES);
  return {
    quality: read("quality", qualityOf, maxSize === 0 ? 75 : 0),
    switches: [
      read("sampling", (value) => choice("sampling", value, SAMPLINGS), 0),
      bit("optimize"),
      bit("progressive"),
      bit("compact"),
      bit("web"),
      maxSize,
      ...read("dpi", densitiesOf, [0, 0]),
    ],
    hasSizeLimit: maxSize !== 0,
    hasProfile: profile.length !== 0,
    background: read("background", backgroundOf, [255, 255, 255]),
    metadata: [
      payloadOf("exif", options.exif, "Exif\0\0", MAX_MARKER_BYTES),
      payloadOf("xmp", options.xmp, "http://ns.adobe.com/xap/1.0/\0", MAX_MARKER_BYTES),
      payloadOf("comment", options.comment, "", MAX_MARKER_BYTES),
      profile,
    ],
  };
}
