import { pieces, streamOf } from "./chunks.ts";

/** The platform inflates each piece in one go, and a bomb grows a thousandfold. */
const INFLATE_PIECE_BYTES = 8 * 1024;

/** Inflates `chunks`. Their own failure passes through; bad gzip is thrown as `invalid` makes it. */
export async function* gunzip(
  chunks: AsyncIterable<Uint8Array>,
  invalid: (cause: unknown) => Error,
): AsyncGenerator<Uint8Array> {
  let inputFailure: unknown;
  async function* inPieces(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of chunks) yield* pieces(chunk, INFLATE_PIECE_BYTES);
    } catch (error) {
      throw inputFailure = error;
    }
  }
  try {
    const input = streamOf(inPieces()) as ReadableStream<BufferSource>;
    yield* input.pipeThrough(new DecompressionStream("gzip"));
  } catch (error) {
    throw inputFailure ?? invalid(error);
  }
}
