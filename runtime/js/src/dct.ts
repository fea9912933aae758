// The transform alone.
import { fieldsOf, integer, kindOf, optionsOf, wrongType } from "./checks.js";
import { bandRows, retireIfSwollen, sharedInstance } from "./module.js";

export interface Samples {
  /** Row by row. From unsigned samples, half the range is first taken away, as in JPEG. */
  readonly data: Uint8Array | Uint8ClampedArray | Uint16Array | Int16Array;
  readonly width: number;
  readonly height: number;
}

export interface DctOptions {
  /** A quantisation table of 64 divisors, row by row, or one divisor for all: 1 to 65535. */
  divisors?: number | ArrayLike<number> | undefined;
  /** 0 to 15, if there are no divisors. */
  fractionBits?: number | undefined;
  /** The bits of a sample, from 4. By default 8 for bytes, and else 12, the most. */
  precision?: number | undefined;
}

// EXACTDCT_SAMPLE_*.
const SAMPLE_TYPES = new Map([
  ["Uint8Array", 0],
  ["Uint8ClampedArray", 0],
  ["Uint16Array", 1],
  ["Int16Array", 2],
]);
const SAMPLE_RANGE = 15; // EXACTDCT_ERROR_SAMPLE_RANGE

function tableOf(divisors: unknown): Uint16Array {
  const table = typeof divisors === "number" ? Array(64).fill(divisors) : (divisors as unknown[]);
  if (typeof table !== "object" || table.length !== 64) {
    throw wrongType("divisors", "one number or 64 of them", divisors);
  }
  return Uint16Array.from(table, (divisor) => integer("a divisor", divisor, 1, 65535));
}

const rawBytes = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/**
 * The correctly rounded DCT, F, of each 8x8 block of a plane, whose last row and column are
 * repeated to fill its blocks. Blocks come left to right and then top to bottom, each with 64
 * values in natural order: round(F / divisor), or round(F * 2 ** fractionBits). Ties round away
 * from zero.
 */
export function dct(
  plane: Samples,
  options: DctOptions & { divisors: number | ArrayLike<number> },
): Int16Array<ArrayBuffer>;
export function dct(
  plane: Samples,
  options?: DctOptions & { divisors?: undefined },
): Int32Array<ArrayBuffer>;
export function dct(plane: Samples, options?: DctOptions): Int16Array | Int32Array;
export function dct(plane: Samples, options: DctOptions = {}): Int16Array | Int32Array {
  const fields = fieldsOf("the plane", plane);
  const data = fields["data"] as Samples["data"];
  const sampleType = SAMPLE_TYPES.get(kindOf(data));
  if (sampleType === undefined) {
    throw wrongType("data", "a Uint8Array, a Uint16Array or an Int16Array", data);
  }
  const width = integer("width", fields["width"], 1, 2 ** 31 - 1);
  const height = integer("height", fields["height"], 1, 2 ** 31 - 1);
  const given = optionsOf(options, ["divisors", "fractionBits", "precision"]);
  const maxBits = sampleType === 0 ? 8 : 12;
  const bits = integer("precision", given.precision ?? maxBits, 4, maxBits);
  const fractionBits = integer("fractionBits", given.fractionBits ?? 0, 0, 15);
  const table = (given.divisors ?? null) === null ? undefined : tableOf(given.divisors);
  if (table && fractionBits !== 0) {
    throw new TypeError("give divisors or fractionBits, but not both");
  }
  if (data.length !== width * height) {
    throw new RangeError(`data has ${data.length} samples, but the plane has ${width * height}`);
  }

  const blocksAcross = Math.ceil(width / 8);
  const values = new (table ? Int16Array : Int32Array)(64 * blocksAcross * Math.ceil(height / 8));
  const outputBytes = (rows: number): number =>
    64 * blocksAcross * Math.ceil(rows / 8) * values.BYTES_PER_ELEMENT;
  const rowBytes = width * data.BYTES_PER_ELEMENT;
  const band = Math.min(height, bandRows(rowBytes + outputBytes(8) / 8));
  const [source, destination] = [rawBytes(data), rawBytes(values)];

  const instance = sharedInstance();
  const { exports } = instance;
  let plan = 0;
  try {
    const output = instance.reserve(outputBytes(band) + band * rowBytes);
    const input = output + outputBytes(band);
    if (table) instance.bytes.set(rawBytes(table), output); // the size of one block
    plan = instance.address(exports.createPlan(sampleType, bits, table ? output : 0, fractionBits));
    for (let first = 0; first < height; first += band) {
      const rows = Math.min(band, height - first);
      const size = outputBytes(rows);
      instance.bytes.set(source.subarray(first * rowBytes, (first + rows) * rowBytes), input);
      const status = exports.transformRows(plan, input, width, rows, rowBytes, output, size);
      if (status === SAMPLE_RANGE) throw new RangeError(`a sample has more than ${bits} bits`);
      instance.check(status);
      destination.set(instance.bytes.subarray(output, output + size), outputBytes(first));
    }
  } finally {
    exports.destroyPlan(plan);
    retireIfSwollen(instance);
  }
  return values;
}
