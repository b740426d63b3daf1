// What tools/bundle.js puts in the place of these names: Emscripten's code for each build.

declare module "#library" {
  const create: import("./wasm.js").Factory<import("./exports.js").Exports>;
  export default create;
}

declare module "#esoc" {
  const create: import("./wasm.js").Factory<import("./command/system.js").CommandExports>;
  export default create;
}

declare module "#esovm" {
  const create: import("./wasm.js").Factory<import("./command/system.js").CommandExports>;
  export default create;
}
