// The uploaded file, kept as one gzip stream cut into values.
import type { Call } from "../../concurrency/call.ts";
import { type Chunks, pieces } from "../../io/chunks.ts";
import { gunzip } from "../../io/gunzip.ts";
import { gzip } from "../../io/compress.ts";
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
  readonly #gzip = gzip();
  readonly #packed: Promise<void>;

  constructor(partBytes: number, store: (part: Uint8Array, number: number) => Promise<void>) {
    this.#packed = this.#cut(this.#gzip.output, partBytes, store);
    this.#packed.catch(() => {}); // Surfaces in `tap` or `finish`.
  }

  async *tap(chunks: Chunks): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      for (const piece of pieces(chunk, PIECE_BYTES)) {
        this.bytes += piece.length;
        await this.#gzip.write(piece).catch(() => this.#packed);
        yield piece;
      }
    }
  }

  async finish(): Promise<void> {
    this.#gzip.end();
    await this.#packed;
  }

  /** Stops, and waits until no part is being stored. */
  async abort(): Promise<void> {
    this.#gzip.abort();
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
  { storage, manifests }: { storage: Storage; manifests: Manifests },
  list: string,
  version: Version,
  call: Call,
): AsyncGenerator<Uint8Array> {
  const damaged = (cause?: unknown): ListError =>
    new ListError("list-damaged", "The stored file is damaged. Publish the list again.", { cause });
  async function* parts(): AsyncGenerator<Uint8Array> {
    for (let n = 0; n < version.fileParts; n++) {
      const part = await storage.get(keys.filePart(list, version.id, n), call);
      if (part) {
        yield part;
      } else if (versionsOf(await manifests.read(list, call)).some(({ id }) => id === version.id)) {
        throw damaged();
      } else {
        throw new ListError("lost-race", "The list was replaced while its file was being read.");
      }
    }
  }
  let bytes = 0;
  for await (const chunk of gunzip(parts(), damaged)) {
    bytes += chunk.length;
    yield chunk;
  }
  if (bytes !== version.fileBytes) throw damaged();
}
