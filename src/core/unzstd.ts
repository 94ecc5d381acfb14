import bindings from "./pkg/reader.js";

export function isZstd(start: Uint8Array): boolean {
  return [0x28, 0xb5, 0x2f, 0xfd].every((byte, i) => start[i] === byte);
}

/** Unpacks `chunks`. Their own failure passes through; bad zstd is thrown as `invalid` makes it. */
export async function* unzstd(
  module: WebAssembly.Module,
  chunks: AsyncIterable<Uint8Array>,
  invalid: (cause: unknown) => Error,
): AsyncGenerator<Uint8Array> {
  const api = bindings();
  api.initSync({ module });
  const decoder = new api.Unzstd();
  function* blocks(isAllIn: boolean): Generator<Uint8Array> {
    try {
      for (let block; (block = decoder.pull(isAllIn));) if (block.length > 0) yield block;
    } catch (error) {
      throw invalid(error);
    }
  }
  for await (const chunk of chunks) {
    decoder.push(chunk);
    yield* blocks(false);
  }
  yield* blocks(true);
}
