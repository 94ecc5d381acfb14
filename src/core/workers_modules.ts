// The modules as workerd imports them, already compiled. The bundler leaves these imports alone.
// @ts-types="./wasm_module.d.ts"
import join from "./pkg/join.wasm";
// @ts-types="./wasm_module.d.ts"
import reader from "./pkg/reader.wasm";
import type { WasmModules } from "./modules.ts";

export const workersModules: WasmModules = {
  join: () => Promise.resolve(join),
  reader: () => Promise.resolve(reader),
};
