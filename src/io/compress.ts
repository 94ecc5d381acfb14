import { pieces } from "./chunks.ts";

/** `CompressionStream` works through each piece in one go, and malloc holds on to larger ones. */
const PIECE_BYTES = 64 * 1024;

/** `ZSTD_c_compressionLevel` and `ZSTD_c_checksumFlag`. */
const FASTEST_WITH_CHECKSUM = { 100: 1, 201: 1 };

/** The parts of `node:zlib` that are used. */
type Zlib = Record<"createGzip" | "createZstdCompress", (options: object) => NodeStream>;
interface NodeStream extends AsyncIterable<Uint8Array> {
  write(piece: Uint8Array, done: (error?: unknown) => void): void;
  end(): void;
  destroy(): void;
  once(event: "close", listener: () => void): void;
}

export interface Compressor {
  /** Must be read for writes to finish. */
  output: AsyncIterable<Uint8Array>;
  write(chunk: Uint8Array): Promise<void>;
  end(): void;
  abort(): void;
}

/** The fastest that the runtime has: zstd, then gzip at level 1, then gzip at its usual level. */
export function compressor(): Compressor {
  const { process } = globalThis as { process?: { getBuiltinModule?(id: string): unknown } };
  const zlib = process?.getBuiltinModule?.("node:zlib") as Zlib | undefined;
  if (!zlib) return webGzip();
  const chunkSize = PIECE_BYTES;
  try {
    // workerd's zstd fails at the end of some files, and older Denos' as soon as it is called.
    if ("Deno" in globalThis) {
      return fromNode(zlib.createZstdCompress({ params: FASTEST_WITH_CHECKSUM, chunkSize }));
    }
  } catch { /* gzip will do. */ }
  return fromNode(zlib.createGzip({ level: 1, chunkSize }));
}

function fromNode(stream: NodeStream): Compressor {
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

function webGzip(): Compressor {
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
