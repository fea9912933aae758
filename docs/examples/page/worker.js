// Encodes the picture both ways. With a bundler, import from "exactdct".
import { encode } from "./node_modules/exactdct/dist/index.js";

/**
 * @typedef {{ file?: File, quality: number, web: boolean }} Job Without a file, the last one again.
 * @typedef {{ jpeg: Blob, milliseconds: number }} Result
 * @typedef {{ width: number, height: number, quality: number, exactdct: Result, canvas: Result }} Pair
 * @typedef {Pair | { error: string }} Reply
 */

/** @type {{ canvas: OffscreenCanvas, pixels: ImageData } | undefined} */
let picture;

/** @param {File} file */
async function decode(file) {
  const bitmap = await createImageBitmap(file);
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  const context = canvas.getContext("2d", { alpha: false, willReadFrequently: true });
  if (!context) throw new Error("the browser has no canvas of this size");
  // The canvas would put transparent pixels on black, and exactdct on white.
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { canvas, pixels: context.getImageData(0, 0, canvas.width, canvas.height) };
}

/**
 * @param {() => Promise<Blob>} work
 * @returns {Promise<Result>}
 */
async function timed(work) {
  const start = performance.now();
  const jpeg = await work();
  return { jpeg, milliseconds: performance.now() - start };
}

/**
 * @param {Job} job
 * @returns {Promise<Pair>}
 */
async function compare({ file, quality, web }) {
  if (file) picture = await decode(file);
  if (!picture) throw new Error("no picture was chosen");
  const { canvas, pixels } = picture;
  const type = "image/jpeg";
  return {
    width: pixels.width,
    height: pixels.height,
    quality,
    exactdct: await timed(async () => new Blob([await encode(pixels, { quality, web })], { type })),
    canvas: await timed(() => canvas.convertToBlob({ type, quality: quality / 100 })),
  };
}

self.onmessage = async (/** @type {MessageEvent<Job>} */ { data: job }) => {
  self.postMessage(await compare(job).catch((error) => ({ error: error.message })));
};
