// Loading and memory. Each test has a Node of its own, whose flags set the engine's limits.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

/** Runs `body` there with the package, and with every module and memory that is made. */
function inNode(flags, body) {
  const script = `
    const made = { modules: 0, memories: [] };
    const watch = (name, note) => {
      WebAssembly[name] = new Proxy(WebAssembly[name], { construct: (type, given) => note(new type(...given)) });
    };
    if (globalThis.WebAssembly) {
      watch("Module", (module) => (++made.modules, module));
      watch("Instance", (instance) => (made.memories.push(instance.exports.memory), instance));
    }
    const bytes = () => made.memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
    const grey = (width, height) => ({ data: new Uint8Array(width * height), width, height });
    const failure = async (work) => { try { await work(); } catch (error) { return String(error); } };
    const tools = { ...(await import("exactdct")), made, bytes, grey, failure };
    console.log(JSON.stringify(await (${body})(tools)));`;
  const all = [...flags, "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, all, { stdio: "pipe" }));
}

test("the module is loaded once, when it is needed, and without eval", () => {
  const counts = inNode(
    ["--disallow-code-generation-from-strings"],
    async ({ encode, Encoder, dct, made, grey }) => {
      const before = made.modules;
      await Promise.all([encode(grey(8, 8)), encode(grey(9, 9))]);
      new Encoder().encode(grey(8, 8));
      dct(grey(8, 8));
      return [before, made.modules, made.memories.length];
    },
  );
  assert.deepEqual(counts, [0, 1, 1]);
});

const everyFailure = async ({ encode, Encoder, dct, grey, failure }) => [
  await failure(() => encode(grey(8, 8))),
  await failure(() => new Encoder()),
  await failure(() => dct(grey(8, 8))),
];

// V8 has no SIMD on an x86 without SSE4.1. On Arm nothing turns it off.
test("an engine without SIMD is named", { skip: process.arch !== "x64" }, () => {
  for (const error of inNode(["--no-enable-sse4-1"], everyFailure)) {
    assert.match(error, /needs WebAssembly SIMD/);
  }
});

test("an engine without WebAssembly is named", () => {
  for (const error of inNode(["--jitless"], everyFailure)) {
    assert.match(error, /needs WebAssembly, which/);
  }
});

test("a picture too large for the memory is refused, and the next call works", () => {
  const results = inNode([], async ({ encode, grey, failure, made }) => {
    const before = `${await encode(grey(8, 8))}`;
    const error = await failure(() => encode(grey(50000, 50000), { maxSize: 1e9 }));
    return [error, `${await encode(grey(8, 8))}` === before, made.modules];
  });
  assert.match(results[0], /^RangeError: the picture is too large for the module's memory/);
  assert.deepEqual(results.slice(1), [true, 1]);
});

test("so is one for which memory runs out halfway, in every mode", () => {
  const results = inNode(["--wasm-max-mem-pages=128"], async ({ Encoder, grey, failure }) => {
    const large = grey(4000, 3000);
    for (let i = 0; i < large.data.length; ++i) large.data[i] = Math.imul(i, i * 40503) >>> 13;
    const results = [];
    for (const mode of [{}, { optimize: true }, { web: true }, { maxSize: 1e8 }]) {
      const encoder = new Encoder({ quality: 100, ...mode });
      const before = `${encoder.encode(grey(8, 8))}`;
      const error = await failure(() => encoder.encode(large));
      results.push([error, `${encoder.encode(grey(8, 8))}` === before]);
    }
    return results;
  });
  for (const [error, isSame] of results) {
    assert.match(error, /too large for the module's memory/);
    assert.ok(isSame);
  }
});

test("memory is flat over 10,000 frames, with errors and changes of size among them", () => {
  const [early, late] = inNode(
    ["--expose-gc"],
    async ({ encode, Encoder, dct, grey, bytes, failure }) => {
      const encoder = new Encoder({ web: true });
      const sizes = [];
      for (let i = 1; i <= 10000; ++i) {
        const frame = { ...grey(48, 48), width: 48, height: 32, format: "NV12" };
        frame.data.fill(i, 0, i % 2000);
        encoder.quality = 1 + (i % 100);
        encoder.encode(frame);
        await encode(grey(16 + (i % 7), 16), { comment: `${i}` });
        dct(grey(8, 8));
        if (i % 10 === 0) await failure(() => encode(frame, { maxSize: 1 }));
        if (i === 2000 || i === 10000) {
          globalThis.gc();
          sizes.push({ module: bytes(), heap: process.memoryUsage().heapUsed });
        }
      }
      return sizes;
    },
  );
  assert.equal(late.module, early.module);
  assert.ok(late.heap - early.heap < 300000, `the heap grew by ${late.heap - early.heap} bytes`);
});

test("a plain encode does not hold the picture in the module", () => {
  const size = inNode(
    [],
    async ({ encode, grey, bytes }) => (await encode(grey(8000, 6000)), bytes()),
  );
  assert.ok(size < 8e6, `${size} bytes`);
});

test("encoders that are dropped give their memory back", () => {
  const [early, late] = inNode(["--expose-gc"], async ({ Encoder, grey, bytes }) => {
    const sizes = [];
    for (let round = 0; round < 12; ++round) {
      for (let i = 0; i < 20; ++i) new Encoder().encode(grey(64, 64));
      sizes.push(bytes());
      globalThis.gc();
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    return [sizes[1], sizes[11]];
  });
  assert.ok(late < 2 * early, `${early} bytes became ${late}`);
});

test("a memory that a large picture has swollen is let go", () => {
  const isCollected = inNode(["--expose-gc"], async ({ encode, grey, made }) => {
    await encode(grey(12000, 12000), { quality: 1, maxSize: 1e7 });
    const memory = new WeakRef(made.memories.pop());
    await new Promise((resolve) => setTimeout(resolve, 10));
    globalThis.gc();
    return memory.deref() === undefined;
  });
  assert.ok(isCollected);
});
