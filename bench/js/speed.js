// The package beside its peers, on the middle 1920 x 1080 of a photograph as RGBA. `run` starts it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import mozjpeg, { init } from "@jsquash/jpeg/encode.js";
import { encode } from "exactdct";
import jpegJs from "jpeg-js";
import sharp from "sharp";
import { launch, serve } from "../../tests/js/chromium.js";
import { compare, timed } from "./timing.js";

const { values: flags } = parseArgs({
  options: { rounds: { type: "string", default: "9" }, native: { type: "string" } },
});
const rounds = Number(flags.rounds); // for slow peers; fast ones get ten times as many
const [width, height, quality] = [1920, 1080, 75];
const photo = sharp("/usr/share/libjxl-testdata/jxl/flower/flower.png").extract({
  left: 174,
  top: 216,
  width,
  height,
});
const rgba = await photo.ensureAlpha().raw().toBuffer();
/** @type {ImageData} */
const image = { data: new Uint8ClampedArray(rgba), width, height, colorSpace: "srgb" };
writeFileSync("photo.rgba", rgba);

/**
 * A file's size and PSNR. It must decode to the photograph.
 * @param {Uint8Array} jpeg
 */
async function checked(jpeg) {
  const decoded = await sharp(jpeg).ensureAlpha().raw().toBuffer();
  const sum = rgba.reduce((total, level, i) => total + (level - decoded[i]) ** 2, 0);
  const psnr = 10 * Math.log10((255 ** 2 * 3 * width * height) / sum);
  if (!(psnr > 35)) throw new Error(`a file has a PSNR of ${psnr} dB`);
  return `${(jpeg.length / 1000).toFixed(0)} kB, ${psnr.toFixed(1)} dB`;
}

/**
 * @param {string} title
 * @param {import("./timing.js").Medians} medians
 * @param {Uint8Array[]} files ours and theirs
 */
async function report(title, { ours, theirs, ratio }, files) {
  const times = `${ours.toFixed(1)} ms against ${theirs.toFixed(1)}: ${ratio.toFixed(2)} times as fast`;
  console.log(
    `${title}\n  ${times}; ${await checked(files[0])} against ${await checked(files[1])}`,
  );
}

/**
 * @param {string} title
 * @param {import("exactdct").Options} options
 * @param {() => Promise<Uint8Array>} peer
 */
async function inNode(title, options, peer) {
  const ours = () => encode(image, { quality, ...options });
  await report(title, await compare(timed(ours), timed(peer), rounds), [
    await ours(),
    await peer(),
  ]);
}

/** @param {string} program native.cc */
async function againstNative(program) {
  const child = spawn(program, [width, height, quality, "photo.rgba", "native.jpg"].map(String), {
    env: { ...process.env, EXACTDCT_TARGET: "sse4" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const native = async () => {
    child.stdin.write("\n");
    return Number((await lines.next()).value);
  };
  const medians = await compare(
    timed(() => encode(image, { quality })),
    native,
    10 * rounds,
  );
  child.stdin.end();
  await once(child, "close");
  const [ours, theirs] = [await encode(image, { quality }), readFileSync("native.jpg")];
  if (!theirs.equals(ours)) throw new Error("the native library's file differs");
  await report("plain, against the native library with 128-bit vectors", medians, [ours, theirs]);
}

async function inChromium() {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.goto(await serve());
    /** @type {Awaited<ReturnType<typeof import("./canvas.js").againstCanvas>>} */
    const { medians, files } = await page.evaluate(
      async ({ path, job }) => (await import(path)).againstCanvas(job),
      { path: "/bench/js/canvas.js", job: { width, height, quality, rounds: 10 * rounds } },
    );
    await report(`optimize, against the canvas of Chromium ${browser.version()}`, medians, files);
  } finally {
    await browser.close();
  }
}

console.log(`${cpus()[0].model}, Node ${process.version}`);
if (flags.native) await againstNative(flags.native);
await inNode("plain, against jpeg-js", {}, async () => jpegJs.encode(image, quality).data);

// In Node, @jsquash/jpeg must be handed its module, which its types do not provide for.
const wasm = readFileSync("node_modules/@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm");
await init(/** @type {never} */ (await WebAssembly.compile(wasm)));
await inNode(
  "web, against @jsquash/jpeg",
  { web: true },
  async () => new Uint8Array(await mozjpeg(image, { quality })),
);
await inChromium();
