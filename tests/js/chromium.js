// A real browser, and a server of the project's folder on localhost. The benchmark uses them too.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const executablePath =
    process.env.CHROMIUM ?? folders.map((folder) => join(folder, "chromium")).find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the PATH; install it, or set CHROMIUM");
  return chromium.launch({
    executablePath,
    chromiumSandbox: process.getuid?.() !== 0, // as root, Chromium cannot start with its sandbox
    args: ["--disable-gpu", "--disable-quic"],
  });
}

const TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
  [".css", "text/css"],
]);
const HEADERS = {
  "Content-Security-Policy": "script-src 'self' 'wasm-unsafe-eval'",
  // These two give performance.now() its finest steps.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/**
 * Serves the current folder until the process ends. "/" is an empty page.
 * @returns {Promise<string>} the origin
 */
export async function serve() {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://localhost");
    const type = TYPES.get(pathname === "/" ? ".html" : extname(pathname));
    const body =
      pathname === "/"
        ? "<link rel=icon href=data:,>"
        : await readFile(`.${pathname}`).catch(() => undefined);
    response.writeHead(body ? 200 : 404, {
      ...HEADERS,
      "Content-Type": type ?? "application/octet-stream",
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)).unref());
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}`;
}
