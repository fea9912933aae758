import { encode } from "exactdct";
import { goldenLines } from "../golden.js";

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
const fromWorker = new Promise((resolve, reject) => {
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = reject;
});
window.results = Promise.all([goldenLines(encode), fromWorker]);
