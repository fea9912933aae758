import assert from "node:assert/strict";
import { test } from "node:test";
import { encode, Encoder } from "exactdct";
import { assertSame, noise, noisyImage } from "./support.js";

test("planes may lie anywhere, in any order and with gaps, across many bands", async () => {
  const [width, height] = [1001, 333];
  const shapes = {
    I420: [
      [1001, 333],
      [501, 167],
      [501, 167],
    ],
    NV12: [
      [1001, 333],
      [1002, 167],
    ],
  };
  for (const [format, planes] of Object.entries(shapes)) {
    const data = noise(3 * 400000);
    const layout = planes.map(([bytes], i) => ({
      offset: (2 - i) * 400000 + i,
      stride: bytes + 7 * i + 1,
    }));
    const rows = planes.flatMap(([bytes, count], i) =>
      Array.from({ length: count }, (_, y) =>
        data.subarray(layout[i].offset + y * layout[i].stride).subarray(0, bytes),
      ),
    );
    const packed = { data: Buffer.concat(rows), width, height, format };
    // A size limit that is met takes the picture whole, and gives the quality's file.
    const whole = await encode(packed, { quality: 75, maxSize: 1e7 });
    assertSame(new Encoder().encode(packed), whole);
    assertSame(new Encoder().encode({ ...packed, data, layout }), whole);
  }
});

test("the size, format, range, matrix and quality may change between frames", async () => {
  const encoder = new Encoder({ web: true });
  const yuv = { ...noisyImage(24, 16), format: "I444" };
  const files = new Set();
  for (const frame of [
    noisyImage(24, 16),
    noisyImage(16, 24),
    yuv,
    { ...yuv, colorSpace: { fullRange: true } },
    { ...yuv, colorSpace: { fullRange: true, matrix: "bt470bg" } },
  ]) {
    for (const quality of [75, 95, 20]) {
      encoder.quality = quality;
      const file = encoder.encode(frame);
      assertSame(file, new Encoder({ web: true, quality }).encode(frame));
      files.add(file.join());
    }
  }
  assert.equal(files.size, 15);
});

test("an encoder with a size limit takes a quality later", async () => {
  const [encoder, image] = [new Encoder({ maxSize: 9000 }), noisyImage(40, 40)];
  encoder.encode(image);
  encoder.quality = 30;
  assertSame(encoder.encode(image), await encode(image, { quality: 30 }));
});

test("an encoder outlives errors and close(), and keeps no hold on its options", async () => {
  const [image, exif] = [noisyImage(40, 40), noise(20)];
  const expected = await encode(image, { quality: 50, exif });
  const encoder = new Encoder({ quality: 50, exif });
  exif.fill(0);
  assert.throws(() => encoder.encode({ ...image, width: 41 }), RangeError);
  assert.throws(() => (encoder.quality = 0), RangeError);
  assert.equal(encoder.quality, 50);
  assertSame(encoder.encode(image), expected);
  encoder.close();
  encoder.close();
  assertSame(encoder.encode(image), expected);
  assert.throws(() => new Encoder({ width: 40 }), /no option "width"/);
});
