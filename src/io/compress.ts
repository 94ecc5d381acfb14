import { pieces } from "./chunks.ts";

/** `CompressionStream` works through each piece in one go, and malloc holds on to larger ones. */
const PIECE_BYTES = 64 * 1024;

/** The part of `node:zlib` that is used. */
interface Zlib {
  createGzip(options: { level: number; chunkSize: number }): AsyncIterable<Uint8Array> & {
    write(piece: Uint8Array, done: (error?: unknown) => void): void;
    end(): void;
    destroy(): void;
    once(event: "close", listener: () => void): void;
  };
}

export interface Gzip {
  /** Must be read for writes to finish. */
  output: AsyncIterable<Uint8Array>;
  write(chunk: Uint8Array): Promise<void>;
  end(): void;
  abort(): void;
}

/** At the fastest level where the runtime lets one be chosen. `CompressionStream` is far slower. */
export function gzip(): Gzip {
  const { process } = globalThis as { process?: { getBuiltinModule?(id: string): unknown } };
  const zlib = process?.getBuiltinModule?.("node:zlib") as Zlib | undefined;
  return zlib ? nodeGzip(zlib) : webGzip();
}

function nodeGzip(zlib: Zlib): Gzip {
  const stream = zlib.createGzip({ level: 1, chunkSize: PIECE_BYTES });
  let failWrite: (error: Error) => void = () => {};
  // A write that is held back is never answered if the output's reader gives up.
  stream.once("close", () => failWrite(new Error("the compressor has stopped")));
  return {
    output: stream,
    write: (chunk) =>
      new Promise((resolve, reject) => {
        failWrite = reject;
        stream.write(chunk, (error) => error ? reject(error) : resolve());
      }),
    end: () => stream.end(),
    abort: () => stream.destroy(),
  };
}

function webGzip(): Gzip {
  const { readable, writable } = new CompressionStream("gzip");
  const writer = writable.getWriter();
  return {
    output: readable,
    async write(chunk): Promise<void> {
      for (const piece of pieces(chunk, PIECE_BYTES)) await writer.write(piece as BufferSource);
    },
    end: () => void writer.close().catch(() => {}),
    abort: () => void writer.abort().catch(() => {}),
  };
}
