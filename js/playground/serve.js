// Serves the built site to this computer alone. Usage: node serve.js SITE_FOLDER
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string | undefined>} */
const types = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".png": "image/png",
};

/**
 * Port 0 is any that is free.
 * @param {string} folder
 * @param {number} port
 * @returns {Promise<{server: import("node:http").Server, address: string}>}
 */
export function serve(folder, port, path = "/") {
  const server = createServer((request, response) => {
    const asked = request.url?.split("?")[0] ?? "";
    const wanted = asked === path ? `${path}index.html` : asked;
    try {
      const name = readdirSync(folder).find((file) => path + file === wanted) ?? "";
      const contents = readFileSync(join(folder, name));
      response
        .writeHead(200, { "Content-Type": types[extname(name)] ?? "text/plain", "Cache-Control": "no-cache" })
        .end(contents);
    } catch {
      response.writeHead(404).end("Not found\n");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const bound = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ server, address: `http://127.0.0.1:${bound.port}${path}` });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  // A browser keeps drafts by the port, so the same one is tried first.
  const folder = process.argv[2] ?? ".";
  const { address } = await serve(folder, 8350).catch(() => serve(folder, 0));
  console.log(`The playground is at ${address} until you press Ctrl+C.`);
}
