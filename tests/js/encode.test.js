import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { encode, Encoder } from "exactdct";
import sharp from "sharp";
import { goldenLines, seeded } from "./golden.js";
import { PHOTO, assertGolden, assertSame, noise, noisyImage, psnr, segmentsOf } from "./support.js";

const small = noisyImage(24, 17);

test("the bytes are the native library's", async () => {
  assertGolden(await goldenLines(encode));
  assertGolden(await goldenLines((image, options) => new Encoder(options).encode(image)));
});

test("sharp's raw output decodes to the same picture, with 1, 3 or 4 channels", async () => {
  const photo = () => sharp(PHOTO).extract({ left: 800, top: 500, width: 641, height: 483 });
  for (const [source, channels, opaque] of [
    [photo().toColourspace("b-w"), 1, photo().toColourspace("b-w")],
    [photo(), 3, photo()],
    [photo().ensureAlpha(), 4, photo()],
  ]) {
    const raw = await source.raw().toBuffer({ resolveWithObject: true });
    assert.equal(raw.info.channels, channels);
    const jpeg = await encode(raw, { quality: 90 });
    assertSame(jpeg, await encode({ data: raw.data, ...raw.info }, { quality: 90 }));
    const decoded = sharp(jpeg).toColourspace(channels === 1 ? "b-w" : "srgb");
    assert.ok(psnr(await decoded.raw().toBuffer(), await opaque.raw().toBuffer()) > 39);
  }
});

test("the manual's recipe for sharp works", async () => {
  const manual = readFileSync("docs/javascript.md", "utf8");
  const recipe = /```js\nimport sharp[^]*?\n\n([^]*?)```/.exec(manual)[1];
  const turned = await sharp(PHOTO).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  const jpeg = await runInNewContext(`(async () => { ${recipe}; return jpeg; })()`, {
    sharp: () => sharp(turned),
    encode,
  });
  const { format, width, height } = await sharp(jpeg).metadata();
  assert.deepEqual([format, width, height], ["jpeg", 1200, 1800]);
});

test("a file has a buffer of its own, and the image is left alone", async () => {
  const image = noisyImage(40, 30, 4);
  const first = await encode(image);
  const copy = first.slice();
  assert.equal(first.buffer.byteLength, first.length);
  await encode(noisyImage(900, 900), { progressive: true });
  assertSame(first, copy);
  assertSame(image.data, noise(image.data.length));
  structuredClone(first, { transfer: [first.buffer] });
  assertSame(await encode(image), copy);
});

test("calls that overlap each get their own picture and options", async () => {
  const image = noisyImage(24, 17);
  const pending = [encode(image, { quality: 30 }), encode(image, { quality: 90 })];
  image.data.fill(0);
  assertSame(await pending[0], new Encoder({ quality: 30 }).encode(small));
  assertSame(await pending[1], new Encoder({ quality: 90 }).encode(small));
});

test("no option lingers from an earlier call", async () => {
  const exif = new Uint8Array(9);
  const variants = [
    {},
    { quality: 20 },
    { web: true },
    { web: true, quality: 95 },
    { dpi: 300 },
    { exif },
    { maxSize: 5000 },
    { maxSize: 5000, quality: 20 },
    { background: "#123" },
    { comment: "a" },
  ];
  const image = noisyImage(24, 17, 4);
  const between = seeded(5);
  for (let i = 0; i < 400; ++i) {
    const options = variants[between(0, variants.length - 1)];
    exif[0] = i;
    assertSame(await encode(image, options), new Encoder(options).encode(image), `call ${i}`);
  }
});

test("any kind of bytes will do, at any offset and from any realm", async () => {
  const { data } = small;
  const expected = await encode(small);
  const padded = new Uint8Array([9, ...data, 9]);
  const shared = new Uint8Array(new SharedArrayBuffer(data.length));
  shared.set(data);
  for (const bytes of [
    data.buffer,
    Buffer.from(data),
    new Uint8ClampedArray(data),
    padded.subarray(1, -1),
    shared,
    new DataView(padded.buffer, 1, data.length),
    runInNewContext("new Uint8Array(data)", { data }),
  ]) {
    assertSame(await encode({ ...small, data: bytes }), expected);
  }
});

function flattened({ data, width, height }, background) {
  const rgb = Uint8Array.from({ length: 3 * width * height }, (_, i) => {
    const [pixel, channel] = [4 * Math.floor(i / 3), i % 3];
    const alpha = data[pixel + 3] / 255;
    return Math.round(data[pixel + channel] * alpha + background[channel] * (1 - alpha));
  });
  return { data: rgb, width, height };
}

const FINEST = { quality: 100, sampling: "444" };

test("every colour with every alpha goes on the background, correctly rounded", async () => {
  // A flat block of each, since one level in one pixel need not change a file.
  const image = { data: new Uint8Array(4 * 2048 * 2048), width: 2048, height: 2048 };
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < pixels.length; ++i) {
    pixels[i] = ((i >> 3) & 255) * 0x10101 + ((i >> 14) << 24);
  }
  const background = [255, 0, 77];
  const expected = await encode(flattened(image, background), FINEST);
  assertSame(await encode(image, { ...FINEST, background }), expected);
});

test("the background is white by default, and is red, green and blue in any format", async () => {
  const image = noisyImage(37, 9, 4);
  const on = async (background) => encode(flattened(image, background), FINEST);
  assertSame(await encode(image, FINEST), await on([255, 255, 255]));
  assertSame(await encode(image, { ...FINEST, background: "#F80" }), await on([255, 136, 0]));
  const data = image.data.map((_, i) => image.data[i % 2 === 0 ? i ^ 2 : i]);
  const bgra = { ...image, data, format: "BGRA" };
  assertSame(await encode(bgra, { ...FINEST, background: "#0a64c8" }), await on([10, 100, 200]));
});

test("one transparent pixel is found at any place in a row", async () => {
  for (let x = 0; x < 39; ++x) {
    const image = { data: new Uint8Array(4 * 39 * 2), width: 39, height: 2 };
    for (let i = 0; i < 78; ++i) image.data[4 * i + 3] = i === 39 + x ? 200 : 255;
    assertSame(
      await encode(image, FINEST),
      await encode(flattened(image, [255, 255, 255]), FINEST),
    );
  }
});

test("metadata is read back", async () => {
  const tagged = sharp(PHOTO).resize(8).withMetadata({ orientation: 6 }).withIccProfile("p3");
  const { exif, icc } = await sharp(await tagged.jpeg().toBuffer()).metadata();
  const xmp = "<x:xmpmeta>é</x:xmpmeta>";
  const options = { exif, iccProfile: icc, xmp, comment: "%s 花", dpi: 300 };
  const jpeg = await encode(small, options);
  const read = await sharp(jpeg).metadata();
  assert.deepEqual([read.exif, read.icc, `${read.xmp}`, read.orientation], [exif, icc, xmp, 6]);
  assert.equal(`${segmentsOf(jpeg).find(([marker]) => marker === 0xfe)[1]}`, "%s 花");
  assertSame(await encode(small, { ...options, exif: exif.subarray("Exif\0\0".length) }), jpeg);

  const [[, jfif]] = segmentsOf(await encode(small, { dpi: [71.9, 300] }));
  assert.deepEqual([jfif[7], jfif.readUInt16BE(8), jfif.readUInt16BE(10)], [1, 72, 300]);
  const iccProfile = noise(200000);
  const parts = segmentsOf(await encode(small, { iccProfile })).filter(([code]) => code === 0xe2);
  assertSame(Buffer.concat(parts.map(([, part]) => part.subarray(14))), iccProfile);
});

test("with a size limit, the quality is the highest to use", async () => {
  const image = noisyImage(64, 64);
  const plain = await encode(image, { quality: 60 });
  assertSame(await encode(image, { quality: 60, maxSize: plain.length }), plain);
  const maxSize = plain.length - 200;
  const limited = await encode(image, { quality: 60, maxSize });
  assert.ok(limited.length <= maxSize && limited.length > 0.9 * maxSize);
  assert.ok((await encode(image, { maxSize: 2 * plain.length })).length > 1.5 * plain.length);
});

test("the extreme sizes decode", async () => {
  for (const [width, height] of [
    [1, 1],
    [65500, 1],
    [1, 65500],
  ]) {
    const data = new Uint8Array(4 * width * height);
    const decoded = await sharp(await encode({ data, width, height }))
      .raw()
      .toBuffer();
    assertSame(decoded, new Uint8Array(3 * width * height).fill(255));
  }
});

test("bad input names its cause, and the next call works", async () => {
  const expected = await encode(small);
  const gone = new Uint8Array(3);
  structuredClone(gone, { transfer: [gone.buffer] });
  const yuv = { ...small, format: "I444" };
  const plane = (offset, stride) => ({ ...small, channels: 3, layout: [{ offset, stride }] });
  for (const [image, options, error] of [
    [undefined, {}, /^TypeError: the image must be an object, not undefined/],
    [new Blob([]), {}, /^TypeError: .*this Blob has no data/],
    [{ ...small, data: [1] }, {}, /^TypeError: data must be bytes.* not Array/],
    [{ ...small, data: new Float32Array(408) }, {}, /^TypeError: data .* not Float32Array/],
    [{ data: gone, width: 1, height: 1 }, {}, /^RangeError: .*transferred/],
    [{ ...small, width: "24" }, {}, /^TypeError: width must be a number, not string/],
    [{ ...small, width: 0 }, {}, /^RangeError: width .* 1 to 65500, not 0/],
    [{ ...small, width: 2 ** 32 + 24 }, {}, /^RangeError: width/],
    [{ ...small, height: 16.5 }, {}, /^RangeError: height .* not 16.5/],
    [{ ...small, height: 16 }, {}, /^RangeError: data has 1224 bytes, which is not 1, 3 or 4/],
    [{ ...small, channels: 4 }, {}, /^RangeError: data has 1224 bytes, .* take 1632/],
    [{ ...small, channels: 2 }, {}, /^RangeError: .*grey with alpha/],
    [{ ...small, format: "I420P10" }, {}, /^RangeError: format must be one of .* not "I420P10"/],
    [{ ...small, format: "constructor" }, {}, /^RangeError: format/],
    [{ ...small, format: null }, {}, /^TypeError: format must be a string, not null/],
    [{ ...small, layout: [] }, {}, /^TypeError: .* needs a format or channels/],
    [{ ...yuv, layout: [] }, {}, /^RangeError: layout has 0 planes, but the format has 3/],
    [plane(0, 71), {}, /^RangeError: layout\[0\].stride .* from 72/],
    [plane(-1, 72), {}, /^RangeError: layout\[0\].offset/],
    [plane(1, 72), {}, /^RangeError: data has 1224 bytes, but layout\[0\] ends at 1225/],
    [{ ...yuv, colorSpace: { matrix: "bt2020-ncl" } }, {}, /^RangeError: colorSpace.matrix/],
    [{ ...yuv, colorSpace: { transfer: "pq" } }, {}, /^RangeError: colours in "pq"/],
    [{ ...small, colorSpace: "display-p3" }, {}, /^RangeError: .*"display-p3".*iccProfile/],
    [small, 80, /^TypeError: the options must be an object, not number/],
    [small, { max_size: 9 }, /^TypeError: there is no option "max_size"; .* maxSize/],
    [small, { quality: 0.8 }, /^RangeError: quality .* fraction/],
    [small, { quality: 101 }, /^RangeError: quality .* 1 to 100, not 101/],
    [small, { quality: NaN }, /^RangeError: quality/],
    [small, { web: "false" }, /^TypeError: web must be true or false/],
    [small, { sampling: "421" }, /^RangeError: sampling must be one of/],
    [small, { maxSize: 0 }, /^RangeError: maxSize/],
    [
      small,
      { maxSize: 99 },
      /^RangeError: maxSize is too small: the smallest file has \d{3} bytes/,
    ],
    [small, { background: "red" }, /^RangeError: background must be "#rrggbb"/],
    [small, { background: [0, 0, 256] }, /^RangeError: background\[2\]/],
    [small, { dpi: [1, 2, 3] }, /^TypeError: dpi/],
    [small, { dpi: 70000 }, /^RangeError: dpi/],
    [small, { exif: "text" }, /^TypeError: exif must be bytes/],
    [small, { exif: new Uint8Array(65528) }, /^RangeError: exif .* room for only 65527/],
  ]) {
    await assert.rejects(encode(image, options), error);
    assertSame(await encode(small), expected);
  }
});
