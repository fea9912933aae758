// The pictures and cases of tests/golden/files.cc that the package can make. It runs in any engine.

/** std::mt19937, as tests/support/blocks.h uses it: gives between(low, high). */
export function seeded(seed) {
  const state = new Uint32Array(624).fill(seed);
  for (let i = 1; i < 624; ++i) {
    state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  }
  let i = 0;
  return (low, high) => {
    const joined = (state[i] & 0x80000000) | (state[(i + 1) % 624] & 0x7fffffff);
    let y = (state[i] = state[(i + 397) % 624] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    i = (i + 1) % 624;
    y ^= y >>> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return low + (((y ^ (y >>> 18)) >>> 0) % (high - low + 1));
  };
}

function sample(between, x, y, channel) {
  const patch = Math.floor(x / 40) + 3 * Math.floor(y / 24);
  const level = (patch * 37 + channel * 71) % 256;
  switch (patch % 7) {
    case 0:
      return between(0, 255);
    case 1:
      return level + between(-4, 4);
    case 2:
      return level + 3 * (x % 40) - 2 * (y % 24);
    case 3:
      return 127 + ((x + y) % 2) * 15;
    case 4:
      return between(1, 2) === 1 ? 255 : 0;
    default:
      return level;
  }
}

// By the golden name: the package's name, the bytes of a pixel in the first plane, and the planes.
const FORMATS = {
  grey: ["GRAY", 1, 1],
  rgb: ["RGB", 3, 1],
  bgr: ["BGR", 3, 1],
  rgbx: ["RGBX", 4, 1],
  bgrx: ["BGRX", 4, 1],
  yuyv: ["YUYV", 2, 1],
  uyvy: ["UYVY", 2, 1],
  nv12: ["NV12", 1, 2],
  nv21: ["NV21", 1, 2],
  yuv420p: ["I420", 1, 3],
  yuv422p: ["I422", 1, 3],
  yuv444p: ["I444", 1, 3],
};

export function patchwork(name, width = 171, height = 45) {
  const [format, step, planes] = FORMATS[name];
  const stride = step * (width + 1);
  const between = seeded(2026);
  const data = new Uint8ClampedArray(planes * height * stride);
  for (let i = 0; i < data.length; ++i) {
    data[i] = sample(between, Math.floor((i % stride) / step), Math.floor(i / stride), i % step);
  }
  const layout = Array.from({ length: planes }, (_, i) => ({
    offset: i * height * stride,
    stride,
  }));
  return { data, width, height, format, layout, colorSpace: { matrix: "bt601", fullRange: true } };
}

function cases() {
  const all = {};
  const rgb = patchwork("rgb");
  const addModes = (name, image, quality) => {
    all[`${name}-sequential`] = [image, { quality }];
    all[`${name}-optimised`] = [image, { quality, optimize: true }];
    all[`${name}-progressive`] = [image, { quality, progressive: true }];
  };
  const addSizeLimits = (name, image, maxSize) => {
    all[name] = [image, { maxSize }];
    all[`${name}-compact-progressive`] = [image, { maxSize, compact: true, progressive: true }];
  };
  for (const name of Object.keys(FORMATS)) all[name] = [patchwork(name), {}];
  for (const sampling of ["422", "440", "444", "grey", "411"]) {
    all[`rgb-to-${sampling}`] = [rgb, { sampling }];
  }
  all["limited-nv12"] = [{ ...patchwork("nv12"), colorSpace: { matrix: "smpte170m" } }, {}];
  all["limited-bt709-yuv420p"] = [{ ...patchwork("yuv420p"), colorSpace: undefined }, {}];
  for (const quality of [10, 100, 75]) {
    addModes(`quality${quality}`, rgb, quality);
    for (const sampling of ["420", "422", "440", "444", "grey"]) {
      all[`compact${quality}-${sampling}`] = [rgb, { quality, sampling, compact: true }];
    }
  }
  addSizeLimits("max-size", rgb, 2500);
  addSizeLimits("max-size-tall", patchwork("rgb", 43, 531), 6000);
  addModes("threads1", patchwork("rgb", 523, 531), 75);
  for (const quality of [10, 81, 82, 100]) all[`web${quality}`] = [rgb, { quality, web: true }];
  for (const maxSize of [2500, 12000]) {
    all[`web-max-size${maxSize}`] = [rgb, { maxSize, web: true }];
  }
  all["web-separate-dc"] = [patchwork("rgb", 331, 323), { web: true }];
  all["web-grey"] = [patchwork("grey"), { web: true }];
  all["web-yuv422p"] = [patchwork("yuv422p"), { web: true }];
  all["web-optimised"] = [rgb, { web: true, optimize: true }];
  return all;
}

/** FNV-1a of 64 bits, folded, in two halves. */
function hashOf(bytes) {
  let [high, low] = [0xcbf29ce4, 0x84222325];
  for (const byte of bytes) {
    const mixed = (low ^ byte) >>> 0;
    const product = mixed * 0x1b3;
    high = (Math.imul(high, 0x1b3) + (mixed << 8) + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  }
  return ((BigInt(high) << 32n) | BigInt((low ^ high) >>> 0)).toString(16);
}

/** Lines of files.txt, as this function makes their files. */
export async function goldenLines(encode) {
  const lines = [];
  for (const [name, [image, options]] of Object.entries(cases())) {
    lines.push(`${name}-8 ${hashOf(await encode(image, options))}`);
  }
  return lines;
}
