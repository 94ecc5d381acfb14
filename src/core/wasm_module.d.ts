// What importing a .wasm file gives in workerd.
declare const module: WebAssembly.Module;
export default module;
