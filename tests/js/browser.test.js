import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { encode } from "exactdct";
import sharp from "sharp";
import * as vite from "vite";
import { launch, serve } from "./chromium.js";
import { PHOTO, assertGolden, assertSame, psnr } from "./support.js";

const PACKAGE = "/node_modules/exactdct/dist/index.js";
const origin = await serve();
const browser = await launch();
after(() => browser.close());

/** The test fails if the page logs an error, as it does for a breach of its security policy. */
async function open(context, url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  return page;
}

test("a page with no bundler gives the native bytes", async (context) => {
  const page = await open(context, origin);
  const lines = await page.evaluate(async (path) => {
    const { goldenLines } = await import("/tests/js/golden.js");
    return goldenLines((await import(path)).encode);
  }, PACKAGE);
  assertGolden(lines);
});

test("so do a page and a worker that Vite has built", async (context) => {
  await vite.build({ root: "tests/js/app", base: "./", logLevel: "warn" });
  const page = await open(context, `${origin}/tests/js/app/dist/index.html`);
  (await page.evaluate(() => window.results)).forEach(assertGolden);
});

test("and those that Vite's development server serves", async (context) => {
  const options = {
    root: "tests/js/app",
    logLevel: "warn",
    server: { host: "127.0.0.1", port: 0 },
  };
  const server = await (await vite.createServer(options)).listen();
  const page = await open(context, server.resolvedUrls.local[0]).finally(() =>
    context.after(() => server.close()),
  );
  (await page.evaluate(() => window.results)).forEach(assertGolden);
});

test("the manual's recipe gives a VideoFrame the colours that the browser draws", async (context) => {
  const manual = readFileSync("docs/javascript.md", "utf8");
  const recipe = /```js\n(import { Encoder }[^]*?)```/.exec(manual)[1];
  const page = await open(context, origin);
  await page.route("**/recipe.js", (route) =>
    route.fulfill({
      contentType: "text/javascript",
      body: `${recipe.replace('"exactdct"', `"${PACKAGE}"`)}; export { jpegOf };`,
    }),
  );
  const errors = await page.evaluate(async () => {
    const { jpegOf } = await import("/recipe.js");
    const middleOf = (source) => {
      const canvas = new OffscreenCanvas(64, 32).getContext("2d");
      canvas.drawImage(source, 0, 0);
      return [...canvas.getImageData(16, 16, 1, 1).data, ...canvas.getImageData(48, 16, 1, 1).data];
    };
    const errors = {};
    for (const format of ["I420", "NV12"]) {
      // Two colours side by side, in a coded frame of 96 x 32 whose left third is cropped off.
      const data = new Uint8Array(96 * 48).map((_, i) => {
        const at = i - 96 * 32;
        if (at < 0) return [235, 90, 170][(i % 96) >> 5];
        const [x, isV] = format === "NV12" ? [(at % 96) >> 1, at % 2] : [at % 48, +(at >= 48 * 16)];
        return [
          [128, 128],
          [100, 190],
          [150, 80],
        ][x >> 4][isV];
      });
      for (const matrix of ["bt709", "smpte170m"]) {
        for (const fullRange of [false, true]) {
          const frame = new VideoFrame(data, {
            format,
            codedWidth: 96,
            codedHeight: 32,
            timestamp: 0,
            visibleRect: { x: 32, y: 0, width: 64, height: 32 },
            colorSpace: { matrix, fullRange, primaries: "bt709", transfer: "iec61966-2-1" },
          });
          const drawn = middleOf(frame);
          const ours = middleOf(await createImageBitmap(new Blob([await jpegOf(frame)])));
          frame.close();
          errors[[format, matrix, fullRange]] = Math.max(
            ...ours.map((level, i) => Math.abs(level - drawn[i])),
          );
        }
      }
    }
    return errors;
  });
  assert.equal(Object.keys(errors).length, 8);
  assert.ok(Math.max(...Object.values(errors)) <= 3, JSON.stringify(errors));
});

const EXAMPLE = `${origin}/docs/examples/page/index.html`;
const raw = await sharp(PHOTO).resize(600).raw().toBuffer({ resolveWithObject: true });
const png = await sharp(raw.data, { raw: raw.info }).png().toBuffer();
const statusSays = (page, text) => page.getByRole("status").getByText(text).waitFor();

test("the example works from the keyboard, and shows a name as text", async (context) => {
  const page = await open(context, EXAMPLE);
  const name = "<img src=x onerror=alert(1)> é.png";
  const chooser = page.waitForEvent("filechooser");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await (await chooser).setFiles({ name, mimeType: "image/png", buffer: png });
  await statusSays(page, `${name}, 600 × 400, at quality 75`);
  assert.equal(page.workers().length, 1);

  await page.keyboard.press("Tab");
  for (let i = 0; i < 10; ++i) await page.keyboard.press("ArrowRight");
  await statusSays(page, "at quality 85");
  await page.keyboard.press("Tab");
  const files = {};
  for (const id of ["exactdct", "canvas"]) {
    const download = page.waitForEvent("download");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    assert.ok((await download).suggestedFilename().endsWith(`é-${id}.jpg`));
    files[id] = readFileSync(await (await download).path());
    const caption = new RegExp(`^${files[id].length.toLocaleString("en")} bytes in \\d+\\.\\d ms$`);
    assert.match(await page.textContent(`#${id} span`), caption);
    assert.equal(
      await page.$eval(`#${id} img`, (img) => img.decode().then(() => img.naturalWidth)),
      600,
    );
  }
  assertSame(files.exactdct, await encode(raw, { quality: 85 }));
  assert.ok(psnr(await sharp(files.canvas).raw().toBuffer(), raw.data) > 32);
});

test("the example takes a dropped file, after one that is no picture", async (context) => {
  const page = await open(context, EXAMPLE);
  const drop = async (name, bytes) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, base64]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
        return transfer;
      },
      [name, bytes.toString("base64")],
    );
    await page.dispatchEvent("h1", "drop", { dataTransfer });
  };
  await drop("notes.txt", Buffer.from("words"));
  await statusSays(page, "notes.txt could not be encoded");
  assert.ok(await page.isHidden("#results"));
  await page.check("#web");
  await drop("flower.png", png);
  await statusSays(page, "flower.png, 600 × 400");
  const { length } = await encode(raw, { web: true });
  assert.ok(
    (await page.textContent("#exactdct span")).startsWith(`${length.toLocaleString("en")} bytes`),
  );
});
