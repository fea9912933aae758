import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { dct } from "exactdct";
import { seeded } from "./golden.js";

test("the hard cases are correctly rounded", () => {
  const lines = readFileSync("tests/vectors/hard-cases.txt", "utf8").match(/^[a-z].*/gm);
  assert.ok(lines.length > 600);
  for (const line of lines) {
    const [, precision, v, u, divisors, expected, , ...samples] = line.split(" ").map(Number);
    const data = (precision <= 8 ? Uint8Array : Uint16Array).from(samples);
    const values = dct({ data, width: 8, height: 8 }, { divisors, precision });
    assert.equal(values[8 * v + u], expected + 0, line);
  }
});

/** T.81 A.3.3, for value i of the output. */
function definition({ data, width, height }, shift, i) {
  const across = Math.ceil(width / 8);
  const [left, top] = [8 * ((i >> 6) % across), 8 * Math.floor((i >> 6) / across)];
  const basis = (k, n) => Math.cos(((2 * n + 1) * k * Math.PI) / 16) / (k === 0 ? Math.sqrt(8) : 2);
  let sum = 0;
  for (let y = 0; y < 8; ++y) {
    for (let x = 0; x < 8; ++x) {
      const sample = data[Math.min(top + y, height - 1) * width + Math.min(left + x, width - 1)];
      sum += (sample - shift) * basis((i >> 3) & 7, y) * basis(i & 7, x);
    }
  }
  return sum;
}

test("a plane of several bands follows the definition", () => {
  const between = seeded(3);
  const table = Array.from({ length: 64 }, () => between(1, 40));
  const [width, height] = [1003, 77];
  for (const [Type, low, high, shift, options, Output, scale] of [
    [Uint8Array, 0, 255, 128, undefined, Int32Array, () => 1],
    [Uint8ClampedArray, 0, 255, 128, { divisors: table }, Int16Array, (i) => 1 / table[i % 64]],
    [Uint16Array, 0, 4095, 2048, { fractionBits: 5 }, Int32Array, () => 32],
    [Int16Array, -256, 255, 0, { precision: 9, divisors: 3 }, Int16Array, () => 1 / 3],
  ]) {
    const data = Type.from({ length: width * height + 1 }, () => between(low, high)).subarray(1);
    const values = dct({ data, width, height }, options);
    assert.ok(values instanceof Output);
    assert.equal(values.length, 126 * 10 * 64);
    for (let i = 0; i < values.length; i += 11) {
      const error = values[i] - definition({ data, width, height }, shift, i) * scale(i);
      assert.ok(Math.abs(error) <= 0.5 + 1e-6, `${Type.name}, value ${i}`);
    }
  }
});

test("bad input names its cause, and the next call works", () => {
  const plane = { data: new Uint8Array(64).fill(130), width: 8, height: 8 };
  for (const [change, options, error] of [
    [{ data: new Float32Array(64) }, {}, /^TypeError: data .* not Float32Array/],
    [{ width: 9 }, {}, /^RangeError: data has 64 samples, but the plane has 72/],
    [{}, { precision: 9 }, /^RangeError: precision .* 4 to 8/],
    [{}, { precision: 7 }, /^RangeError: a sample has more than 7 bits/],
    [{}, { divisors: 65536 }, /^RangeError: a divisor/],
    [{}, { divisors: [1, 2] }, /^TypeError: divisors must be one number or 64/],
    [{}, { divisors: 2, fractionBits: 1 }, /^TypeError: .* not both/],
    [{}, { fractionBits: 16 }, /^RangeError: fractionBits/],
    [{}, { quality: 1 }, /^TypeError: there is no option "quality"/],
  ]) {
    assert.throws(() => dct({ ...plane, ...change }, options), error);
    assert.equal(dct(plane)[0], 16);
  }
});
