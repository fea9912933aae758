// An encoder of the library's, for one kind of picture, and the way of pixels into it.
import { type Picture, spanOf } from "./image.js";
import { type Instance, bandRows, retireIfSwollen, sharedInstance } from "./module.js";
import type { Settings } from "./options.js";

const SIZE_LIMIT = 33; // EXACTDCT_ERROR_SIZE_LIMIT

/** The arguments of createEncoder, but for the quality and the metadata. */
function shapeOf(picture: Picture): number[] {
  const { width, height, format, limitedRange, matrix } = picture;
  return [width, height, format.code, +limitedRange, matrix];
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number> = []): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) ++i;
  return i === a.length && i === b.length;
}

/** Keeps the library's encoder from one picture to the next, for as long as it suits them. */
export class Session {
  #current:
    | { instance: Instance; encoder: number; shape: number[]; settings: Settings; quality: number }
    | undefined;

  encode(picture: Picture, settings: Settings): Uint8Array<ArrayBuffer> {
    const shape = shapeOf(picture);
    if (!this.#suits(shape, settings)) this.close();
    const instance = this.#current?.instance ?? sharedInstance();
    try {
      const { quality } = settings;
      this.#current ??= {
        instance,
        encoder: create(instance, shape, settings),
        shape,
        settings,
        quality,
      };
      if (this.#current.quality !== quality) {
        instance.check(instance.exports.setQuality(this.#current.encoder, quality));
        this.#current.quality = quality;
      }
      return encodeBands(instance, this.#current.encoder, picture, settings);
    } catch (error) {
      this.close(); // it may hold all the memory that there is
      throw error;
    } finally {
      retireIfSwollen(instance);
    }
  }

  /** Gives the memory back. Another picture may still follow. */
  close(): void {
    this.#current?.instance.exports.destroyEncoder(this.#current.encoder);
    this.#current = undefined;
  }

  closeIfSwollen(): void {
    if (this.#current && retireIfSwollen(this.#current.instance)) this.close();
  }

  #suits(shape: number[], settings: Settings): boolean {
    if (!this.#current || !areEqual(shape, this.#current.shape)) return false;
    if ((this.#current.quality === 0) !== (settings.quality === 0)) return false;
    const old = this.#current.settings;
    return (
      old === settings ||
      (areEqual(settings.switches, old.switches) &&
        settings.metadata.every((payload, i) => areEqual(payload, old.metadata[i])))
    );
  }
}

function create(instance: Instance, shape: number[], settings: Settings): number {
  const sizes = settings.metadata.map((payload) => payload.length);
  let at = instance.reserve(sizes.reduce((sum, size) => sum + size));
  for (const payload of settings.metadata) {
    instance.bytes.set(payload, at);
    at += payload.length;
  }
  return instance.address(
    instance.exports.createEncoder(...shape, settings.quality, ...settings.switches, ...sizes),
  );
}

function encodeBands(
  instance: Instance,
  encoder: number,
  picture: Picture,
  settings: Settings,
): Uint8Array<ArrayBuffer> {
  const { exports } = instance;
  const { data, width, height, planes, format } = picture;
  const rowBytes = planes.reduce((sum, plane) => sum + plane.stride / plane.down, 0);
  // The search for a size reads the picture many times, so it must have all of it.
  const band = settings.hasSizeLimit ? height : Math.min(height, bandRows(rowBytes));
  const start = instance.reserve(planes.reduce((sum, plane) => sum + spanOf(plane, band), 0));

  for (let first = 0; first < height; first += band) {
    const rows = Math.min(band, height - first);
    const copies = [0, 0, 0, 0, 0, 0]; // each plane's address and stride
    let at = start;
    planes.forEach((plane, i) => {
      const from = plane.offset + (first / plane.down) * plane.stride;
      const span = spanOf(plane, rows);
      instance.bytes.set(data.subarray(from, from + span), at);
      copies[2 * i] = at;
      copies[2 * i + 1] = plane.stride;
      at += span;
    });
    if (format.redBeforeAlpha !== undefined) {
      const [red, green, blue] = settings.background;
      const shift = 8 * format.redBeforeAlpha;
      const colour = (red << shift) | (green << 8) | (blue << (16 - shift));
      exports.putOnBackground(start, rowBytes, width, rows, colour);
    }
    const status = exports.encodeRows(encoder, first, rows, ...copies);
    if (status === SIZE_LIMIT) {
      throw new RangeError(
        `maxSize is too small: the smallest file has ${exports.fileSize()} bytes`,
      );
    }
    instance.check(status);
  }
  const file = exports.fileAddress();
  return instance.bytes.slice(file, file + exports.fileSize());
}
