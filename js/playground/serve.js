// Serves the built site to this computer alone. Usage: node serve.js SITE_FOLDER
import { context } from "esbuild";

const server = await context({});
const site = { servedir: process.argv[2], host: "127.0.0.1" };
// A browser keeps drafts by the port, so the same one is tried first.
const { port } = await server.serve({ ...site, port: 8350 }).catch(() => server.serve({ ...site, port: 0 }));
console.log(`The playground is at http://127.0.0.1:${port}/ until you press Ctrl+C.`);
