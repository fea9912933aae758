// The controls and the results. worker.js does the encoding.
/** @import { Job, Reply, Result } from "./worker.js" */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function find(selector, type) {
  const element = document.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

const chooser = find("#file", HTMLInputElement);
const quality = find("#quality", HTMLInputElement);
const web = find("#web", HTMLInputElement);
const status = find("#status", HTMLElement);
const results = find("#results", HTMLElement);
const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });

/** @type {File | undefined} */
let picture;
/** @type {File | undefined} The picture that the worker holds. */
let sent;
let isBusy = false;
let isOutdated = false;

// While the worker is busy, only the last position of the slider waits for it.
function update() {
  find("#number", HTMLElement).textContent = quality.value;
  isOutdated = isBusy;
  if (!picture || isBusy) return;
  isBusy = true;
  /** @type {Job} */
  const job = { quality: quality.valueAsNumber, web: web.checked };
  if (picture !== sent) job.file = sent = picture;
  worker.postMessage(job);
}

/**
 * @param {string} id
 * @param {Result} result
 * @param {string} name
 */
function show(id, { jpeg, milliseconds }, name) {
  const link = find(`#${id} a`, HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  find(`#${id} img`, HTMLImageElement).src = link.href = URL.createObjectURL(jpeg);
  link.download = `${name.replace(/\.[^.]*$/, "")}-${id}.jpg`;
  find(`#${id} span`, HTMLElement).textContent =
    `${jpeg.size.toLocaleString("en")} bytes in ${milliseconds.toFixed(1)} ms`;
}

worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data: reply }) => {
  const name = sent?.name ?? "";
  results.hidden = "error" in reply;
  if ("error" in reply) {
    status.textContent = `${name} could not be encoded: ${reply.error}`;
    sent = undefined;
  } else {
    status.textContent = `${name}, ${reply.width} × ${reply.height}, at quality ${reply.quality}`;
    show("exactdct", reply.exactdct, name);
    show("canvas", reply.canvas, name);
  }
  isBusy = false;
  if (isOutdated) update();
};
worker.onerror = () => {
  status.textContent = "The worker did not start. Install the package in this page's folder.";
};

/** @param {FileList | null | undefined} files */
function choose(files) {
  picture = files?.[0] ?? picture;
  update();
}

chooser.onchange = () => choose(chooser.files);
quality.oninput = web.onchange = update;
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  if (event.dataTransfer?.files.length) chooser.files = event.dataTransfer.files;
  choose(chooser.files);
};
choose(chooser.files); // a browser may have restored the controls
