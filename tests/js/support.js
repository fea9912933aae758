import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { seeded } from "./golden.js";

export const PHOTO = "/usr/share/libjxl-testdata/jxl/flower/flower.png";

export function assertGolden(lines) {
  const golden = readFileSync("tests/golden/files.txt", "utf8").split("\n");
  assert.ok(lines.length >= 50, `only ${lines.length} files were made`);
  assert.deepEqual(
    lines.filter((line) => !golden.includes(line)),
    [],
  );
}

export function noise(size, seed = 1) {
  const between = seeded(seed);
  return Uint8Array.from({ length: size }, () => between(0, 255));
}

export function noisyImage(width, height, channels = 3) {
  return { data: noise(width * height * channels), width, height };
}

/** The segments before the first scan, as [marker, payload]. */
export function segmentsOf(jpeg) {
  const bytes = Buffer.from(jpeg);
  const segments = [];
  for (let at = 2; bytes[at + 1] !== 0xda; at += 2 + bytes.readUInt16BE(at + 2)) {
    segments.push([bytes[at + 1], bytes.subarray(at + 4, at + 2 + bytes.readUInt16BE(at + 2))]);
  }
  return segments;
}

export function psnr(a, b) {
  assert.equal(a.length, b.length);
  let sum = 0;
  for (let i = 0; i < a.length; ++i) sum += (a[i] - b[i]) ** 2;
  return 10 * Math.log10((255 ** 2 * a.length) / sum);
}

/** Unlike deepEqual, it does not print every byte. */
export function assertSame(a, b, message = "the files differ") {
  assert.ok(Buffer.compare(a, b) === 0, message);
}
