import { ROOT } from "./process.ts";

/** A real module, with a ceiling written into its memory section so that allocation really fails. */
export function moduleLimitedTo(name: "join" | "reader", pages: number) {
  const bytes = Deno.readFileSync(`${ROOT}src/core/pkg/${name}.wasm`);
  let at = 8;
  const leb128 = () => {
    let value = 0;
    for (let shift = 0;; shift += 7) {
      value |= (bytes[at] & 127) << shift;
      if (bytes[at++] < 128) return value;
    }
  };
  while (bytes[at++] !== 5) at = [leb128(), at].reduce((length, start) => start + length);
  const [start, length, , , initial] = [at, leb128(), leb128(), leb128(), leb128()];
  const section = [4, 1, 1, initial, pages];
  return new WebAssembly.Module(
    Uint8Array.from([
      ...bytes.subarray(0, start),
      ...section,
      ...bytes.subarray(start + 1 + length),
    ]),
  );
}
