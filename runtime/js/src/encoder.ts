// The two ways to encode.
import { type Image, pictureOf } from "./image.js";
import { sharedInstance } from "./module.js";
import { type Options, type Settings, qualityOf, settingsOf } from "./options.js";
import { Session } from "./session.js";

// encode() keeps its last encoder, since making one would cost a thumbnail much of its time.
const recent = new Session();

/**
 * Gives a JPEG file of the image, in a buffer of its own. The work is done on the calling thread,
 * before the promise is returned, so the image may be changed or transferred at once.
 *
 * It rejects with a TypeError or a RangeError that names the cause.
 */
export async function encode(
  image: Image,
  options: Options = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = settingsOf(options);
  const file = recent.encode(pictureOf(image, settings.hasProfile), settings);
  recent.closeIfSwollen();
  return file;
}

const forgotten = new FinalizationRegistry<Session>((session) => session.close());

/** Encodes frames, and keeps its tables and memory while their size and format stay the same. */
export class Encoder {
  readonly #settings: Settings;
  readonly #session = new Session();

  constructor(options: Options = {}) {
    this.#settings = settingsOf(options);
    sharedInstance(); // so that an engine without SIMD is found out here
    forgotten.register(this, this.#session);
  }

  /** It may be changed between frames. With `maxSize` alone, it starts at 100. */
  get quality(): number {
    return this.#settings.quality || 100;
  }

  set quality(quality: number) {
    this.#settings.quality = qualityOf(quality);
  }

  /** Returns a JPEG file of one frame, in a buffer of its own. */
  encode(frame: Image): Uint8Array<ArrayBuffer> {
    return this.#session.encode(pictureOf(frame, this.#settings.hasProfile), this.#settings);
  }

  /** Gives its memory back now, without waiting for the garbage collector. */
  close(): void {
    this.#session.close();
  }
}
