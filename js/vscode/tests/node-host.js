// code-server: VS Code that installs the .vsix, and runs extensions under Node.js on real files, as the desktop does.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { createVSIX } from "@vscode/vsce";
import { findProgram } from "../../playground/tests/browser.js";
import { root } from "../../tools/bundle.js";
import { scratch, vsix } from "./unpacked.js";

const [data, work, helper, socketPath] = ["data", "work é", "helper.vsix", "helper.socket"].map((name) =>
  join(scratch, name),
);
const unpublished = { dependencies: false, allowMissingRepository: true, skipLicense: true };
const settings = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
};

async function run(...words) {
  const [response] = await once(request({ socketPath, method: "POST" }).end(JSON.stringify(words)), "response");
  const { result, error } = await json(response);
  if (error) throw new Error(error);
  return result;
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const [, address] = /listening on (http:\S+)/.exec(line) ?? [];
    if (address) return address;
  }
  throw new Error("code-server did not start");
}

export async function startNodeHost() {
  const program = findProgram(process.env.CODE_SERVER, "code-server");
  // It needs a later Node.js than the project does, and conda-forge puts one beside it.
  const PATH = dirname(program) + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, HOME: scratch, EXTENSIONS_GALLERY: "{}", HELPER_SOCKET: socketPath };
  for (const folder of [work, join(data, "User")]) mkdirSync(folder, { recursive: true });
  writeFileSync(join(data, "User/settings.json"), JSON.stringify(settings));
  await createVSIX({ cwd: join(root, "js/vscode/tests/helper"), packagePath: helper, ...unpublished });
  const common = [
    `--user-data-dir=${data}`,
    `--extensions-dir=${data}/extensions`,
    "--disable-telemetry",
    "--disable-update-check",
  ];
  execFileSync(program, [...common, `--install-extension=${vsix}`, `--install-extension=${helper}`], { env });
  const server = spawn(
    program,
    [...common, "--auth=none", "--bind-addr=127.0.0.1:0", "--disable-proxy", "--disable-workspace-trust"],
    { env, stdio: ["ignore", "pipe", "ignore"], detached: true },
  );
  function close() {
    process.off("exit", close);
    process.kill(-server.pid, "SIGKILL");
  }
  process.prependListener("exit", close);
  const address = await addressOf(server);
  server.stdout.resume();
  return {
    address: `${address}?folder=${encodeURIComponent(work)}`,
    async connect(page) {
      for (const end = Date.now() + 60_000; !existsSync(socketPath) && Date.now() < end;) await page.waitForTimeout(50);
      return run;
    },
    close,
  };
}
