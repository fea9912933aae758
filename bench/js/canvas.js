// The part of speed.js that runs in a page.
import { encode } from "../../node_modules/exactdct/dist/index.js";
import { compare, timed } from "./timing.js";

/**
 * Each side starts from what it takes: the canvas is already drawn, and the pixels already read.
 * @param {{ width: number, height: number, quality: number, rounds: number }} job
 */
export async function againstCanvas({ width, height, quality, rounds }) {
  const rgba = await (await fetch("/photo.rgba")).arrayBuffer();
  const image = new ImageData(new Uint8ClampedArray(rgba), width, height);
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width, height });
  // Without alpha, the canvas encodes in three quarters of the time.
  canvas.getContext("2d", { alpha: false, willReadFrequently: true })?.putImageData(image, 0, 0);

  const ours = () => encode(image, { quality, optimize: true }); // as Chromium does
  /** @returns {Promise<Blob | null>} */
  const theirs = () =>
    new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", quality / 100));
  const medians = await compare(timed(ours), timed(theirs), rounds);
  const file = await new Response(await theirs()).arrayBuffer();
  return { medians, files: [await ours(), new Uint8Array(file)] };
}
