// An extension for the tests: a file system in memory, and a command that runs their code.
const vscode = require("vscode");

const files = new Map();
const changes = new vscode.EventEmitter();
const isFolder = (path) => path === "/work" || [...files.keys()].some((other) => other.startsWith(`${path}/`));

function readFile(uri) {
  if (!files.has(uri.path)) throw vscode.FileSystemError.FileNotFound(uri);
  return files.get(uri.path);
}

exports.activate = () => {
  vscode.workspace.registerFileSystemProvider("memory", {
    onDidChangeFile: changes.event,
    watch: () => ({ dispose() {} }),
    stat: (uri) => ({
      ctime: 0,
      mtime: 0,
      ...(isFolder(uri.path) ? { type: 2, size: 0 } : { type: 1, size: readFile(uri).length }),
    }),
    readDirectory: () => [],
    createDirectory() {},
    delete() {},
    rename() {},
    readFile,
    writeFile(uri, contents) {
      files.set(uri.path, contents);
      changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    },
  });
  vscode.commands.registerCommand("helper.run", (code, values) => new Function(`return ${code}`)()(vscode, ...values));
};
