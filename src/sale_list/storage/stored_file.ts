// The uploaded file, kept as one zstd or gzip stream cut into values.
import type { Call } from "../../concurrency/call.ts";
import type { WasmModules } from "../../core/modules.ts";
import { isZstd, unzstd } from "../../core/unzstd.ts";
import { type Chunks, pieces } from "../../io/chunks.ts";
import { compressor } from "../../io/compress.ts";
import { gunzip } from "../../io/gunzip.ts";
import { concat } from "../../store/bytes.ts";
import type { Storage } from "../../store/storage.ts";
import { keys, type Version, versionsOf } from "./layout.ts";
import type { Manifests } from "./manifests.ts";
import { ListError } from "../list_error.ts";

/** The reader takes its turn between pieces. */
const PIECE_BYTES = 256 * 1024;

/** Compresses a file as it passes and hands it on in parts of `partBytes`. */
export class FilePacker {
  bytes = 0;
  parts = 0;
  readonly #compressor = compressor();
  readonly #packed: Promise<void>;

  constructor(partBytes: number, store: (part: Uint8Array, number: number) => Promise<void>) {
    this.#packed = this.#cut(this.#compressor.output, partBytes, store);
    this.#packed.catch(() => {}); // Surfaces in `tap` or `finish`.
  }

  async *tap(chunks: Chunks): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      for (const piece of pieces(chunk, PIECE_BYTES)) {
        this.bytes += piece.length;
        await this.#compressor.write(piece).catch(() => this.#packed);
        yield piece;
      }
    }
  }

  async finish(): Promise<void> {
    this.#compressor.end();
    await this.#packed;
  }

  /** Stops, and waits until no part is being stored. */
  async abort(): Promise<void> {
    this.#compressor.abort();
    await this.#packed.catch(() => {});
  }

  async #cut(
    compressed: AsyncIterable<Uint8Array>,
    partBytes: number,
    store: (part: Uint8Array, number: number) => Promise<void>,
  ): Promise<void> {
    let held: Uint8Array[] = [];
    let heldBytes = 0;
    for await (const chunk of compressed) {
      held.push(chunk);
      if ((heldBytes += chunk.length) < partBytes) continue;
      let rest = concat(held);
      for (; rest.length >= partBytes; rest = rest.subarray(partBytes)) {
        await store(rest.slice(0, partBytes), this.parts++);
      }
      [held, heldBytes] = [[rest], rest.length];
    }
    if (heldBytes > 0) await store(concat(held), this.parts++);
  }
}

/** The file as it was uploaded. Fails, rather than ends, if it is not whole. */
export async function* unpackFile(
  { storage, manifests, wasm }: { storage: Storage; manifests: Manifests; wasm: WasmModules },
  list: string,
  version: Version,
  call: Call,
): AsyncGenerator<Uint8Array> {
  const damaged = (cause?: unknown): ListError =>
    new ListError("list-damaged", "The stored file is damaged. Publish the list again.", { cause });
  async function part(number: number): Promise<Uint8Array> {
    const found = await storage.get(keys.filePart(list, version.id, number), call);
    if (found) return found;
    throw versionsOf(await manifests.read(list, call)).some(({ id }) => id === version.id)
      ? damaged()
      : new ListError("lost-race", "The list was replaced while its file was being read.");
  }
  const first = await part(0);
  async function* parts(): AsyncGenerator<Uint8Array> {
    yield first;
    for (let n = 1; n < version.fileParts; n++) yield await part(n);
  }
  const chunks = isZstd(first)
    ? unzstd(await wasm.reader(), parts(), damaged)
    : gunzip(parts(), damaged);
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    yield chunk;
  }
  if (bytes !== version.fileBytes) throw damaged();
}
