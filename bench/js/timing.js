// Times two encoders by turns, in Node or in a page.

/** @typedef {() => Promise<number>} Timed Encodes once, and gives the milliseconds. */
/** @typedef {{ ours: number, theirs: number, ratio: number }} Medians */

/**
 * @param {() => unknown} work
 * @returns {Timed}
 */
export const timed = (work) => async () => {
  const start = performance.now();
  await work();
  return performance.now() - start;
};

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The ratio is the median of those of adjacent calls, which a change of load meets alike.
 * @param {Timed} ours
 * @param {Timed} theirs
 * @param {number} rounds
 * @returns {Promise<Medians>}
 */
export async function compare(ours, theirs, rounds) {
  const pairs = [];
  // The first quarter is not counted: an engine compiles its best code only for what is hot.
  for (let i = -Math.floor(rounds / 3); i < rounds; ++i) {
    const pair = [await ours(), await theirs()];
    if (i >= 0) pairs.push(pair);
  }
  return {
    ours: median(pairs.map(([a]) => a)),
    theirs: median(pairs.map(([, b]) => b)),
    ratio: median(pairs.map(([a, b]) => b / a)),
  };
}
