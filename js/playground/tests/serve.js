// The site under a path of its own, from a server whose connections a test can cut.
import { once } from "node:events";
import { createServer, get } from "node:http";
import { context } from "esbuild";

export async function serve(servedir, path = "/") {
  const files = await context({});
  const { port } = await files.serve({ servedir, host: "127.0.0.1", port: 0 });
  const server = createServer(({ url }, response) => {
    if (!url.startsWith(path)) return response.writeHead(404).end();
    get({ host: "127.0.0.1", port, path: url.slice(path.length - 1) }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).on("error", () => response.destroy());
  });
  await once(
    server.listen(0, "127.0.0.1").on("close", () => void files.dispose()),
    "listening",
  );
  return { server, address: `http://127.0.0.1:${server.address().port}${path}` };
}
