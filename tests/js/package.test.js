import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

const read = (name) => readFileSync(`node_modules/exactdct/${name}`, "utf8");
const manifest = JSON.parse(read("package.json"));

test("the version is the library's", () => {
  const [, version] = /project\(exactdct VERSION (\S+)/.exec(
    readFileSync("CMakeLists.txt", "utf8"),
  );
  assert.equal(manifest.version, version);
});

test("installing it fetches nothing and runs nothing", () => {
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /dependencies/i.test(key)),
    ["devDependencies"],
  );
  assert.deepEqual(Object.keys(manifest.scripts), ["prepack"]);
});

test("it names the code that is compiled in, and holds its licences", () => {
  assert.match(read("NOTICE"), /Highway.*Apache-2.0/);
  assert.match(read("dist/licences/llvm.txt"), /Apache License\s+Version 2.0/);
  for (const name of ["emscripten", "musl"]) assert.match(read(`dist/licences/${name}.txt`), /MIT/);
});

test("all its scripts, with the module, are under 100 kB gzipped", (context) => {
  const scripts = readdirSync("node_modules/exactdct/dist").filter((name) => name.endsWith(".js"));
  const size = scripts.reduce((sum, name) => sum + gzipSync(read(`dist/${name}`)).length, 0);
  context.diagnostic(`${size} bytes`);
  assert.ok(size < 100000, `${size} bytes`);
});
