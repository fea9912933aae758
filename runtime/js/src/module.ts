// The WebAssembly module: compiled once, when it is first needed.
import { WASM_HEX } from "./wasm.js";

/** The functions of native/exports.cc. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  statusMessage(status: number): number;
  reserve(size: number): number;
  createEncoder(...settings: number[]): number;
  destroyEncoder(encoder: number): void;
  setQuality(encoder: number, quality: number): number;
  putOnBackground(at: number, stride: number, width: number, rows: number, colour: number): void;
  encodeRows(encoder: number, firstRow: number, rows: number, ...planes: number[]): number;
  fileAddress(): number;
  fileSize(): number;
  createPlan(sampleType: number, bits: number, divisors: number, fractionBits: number): number;
  destroyPlan(plan: number): void;
  transformRows(plan: number, ...samplesAndOutput: number[]): number;
}

const NO_MEMORY = 2; // EXACTDCT_ERROR_NO_MEMORY
const MAX_MEMORY = 2 ** 31; // as in native/CMakeLists.txt
const MAX_KEPT_MEMORY = 128 << 20;

/** Rows are copied in bands of about this size, which are still in the cache when they are read. */
const BAND_BYTES = 256 << 10;

/** The rows of a band: whole rows of MCUs, at any sampling. */
export function bandRows(rowBytes: number): number {
  return 16 * Math.max(1, Math.floor(BAND_BYTES / (16 * rowBytes)));
}

/** An instance of the module, with its memory. */
export class Instance {
  readonly exports: Exports;
  #bytes = new Uint8Array(0);

  constructor(instance: WebAssembly.Instance) {
    this.exports = instance.exports as unknown as Exports;
    this.exports._initialize();
  }

  /** All of the memory. Any call into the module may make it grow, which empties this view. */
  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.#bytes.length === 0) this.#bytes = new Uint8Array(this.exports.memory.buffer);
    return this.#bytes;
  }

  check(status: number): void {
    if (status === NO_MEMORY) {
      if (shared === this) shared = undefined; // the next call starts with an empty memory
      throw new RangeError("the picture is too large for the module's memory, of at most 2 GiB");
    }
    if (status !== 0) {
      const text = this.bytes.subarray(this.exports.statusMessage(status));
      throw new RangeError(String.fromCharCode(...text.subarray(0, text.indexOf(0))));
    }
  }

  /** For a function that returns an address, or minus a status. */
  address(result: number): number {
    if (result < 0) this.check(-result);
    return result;
  }

  /** The address of `size` bytes, which are good until the next reservation. */
  reserve(size: number): number {
    return this.address(size < MAX_MEMORY ? this.exports.reserve(size) : -NO_MEMORY);
  }
}

const IMPORTS = { env: { emscripten_notify_memory_growth(): void {} } };

// A module with one function, (func (result v128) (i8x16.splat (i32.const 0))).
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15,
  11,
];

function binary(): Uint8Array<ArrayBuffer> {
  if (typeof WebAssembly !== "object") {
    throw new Error("exactdct needs WebAssembly, which this engine lacks or has turned off");
  }
  if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error("exactdct needs WebAssembly SIMD, which this engine or its CPU lacks");
  }
  const digit = (code: number): number => (code & 15) + 9 * (code >> 6);
  const bytes = new Uint8Array(WASM_HEX.length / 2);
  for (let i = 0; i < bytes.length; ++i) {
    bytes[i] = 16 * digit(WASM_HEX.charCodeAt(2 * i)) + digit(WASM_HEX.charCodeAt(2 * i + 1));
  }
  return bytes;
}

let compiled: WebAssembly.Module | undefined;
let shared: Instance | undefined;

/** The instance for new work. */
export function sharedInstance(): Instance {
  if (!compiled) {
    const bytes = binary(); // first, since it checks that there is a WebAssembly
    compiled = new WebAssembly.Module(bytes);
  }
  shared ??= new Instance(new WebAssembly.Instance(compiled, IMPORTS));
  return shared;
}

/**
 * A memory never shrinks. So an instance that a large picture has swollen gets no new work, and is
 * collected with the last encoder that lives in it.
 */
export function retireIfSwollen(instance: Instance): boolean {
  const isSwollen = instance.bytes.length > MAX_KEPT_MEMORY;
  if (isSwollen && shared === instance) shared = undefined;
  return isSwollen;
}
