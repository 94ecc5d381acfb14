/** The two compiled modules. Each is asked for when first needed, so a search never loads `reader`. */
export interface WasmModules {
  join(): Promise<WebAssembly.Module>;
  reader(): Promise<WebAssembly.Module>;
}

const compiled = new Map<string, Promise<WebAssembly.Module>>();

function compile(name: string): Promise<WebAssembly.Module> {
  let module = compiled.get(name);
  if (!module) {
    module = fetch(new URL(`./pkg/${name}.wasm`, import.meta.url))
      .then(async (response) => await WebAssembly.compile(await response.arrayBuffer()));
    compiled.set(name, module);
    module.catch(() => compiled.delete(name));
  }
  return module;
}

/** The files beside this one. Workers cannot compile at run time and import them instead. */
export const packagedModules: WasmModules = {
  join: () => compile("join"),
  reader: () => compile("reader"),
};
