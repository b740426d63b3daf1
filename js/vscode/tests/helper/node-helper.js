// The same extension under Node.js, where the tests' code comes through a socket.
const { createServer } = require("node:http");
const { json } = require("node:stream/consumers");
const vscode = require("vscode");

async function answer(request) {
  const [code, values] = await json(request);
  return { result: await new Function(`return ${code}`)()(vscode, ...values) };
}

exports.activate = () => {
  createServer(async (request, response) =>
    response.end(JSON.stringify(await answer(request).catch((error) => ({ error: String(error) })))),
  ).listen(process.env.HELPER_SOCKET);
};
