export type Half = "catalog" | "sale-list";

/** One half of a search failed, and `cause` says how. */
export class HalfError extends Error {
  override name = "HalfError";
  readonly source: Half;

  constructor(source: Half, cause: unknown) {
    super(`the ${source} half failed`, { cause });
    this.source = source;
  }
}

/** `work`, with its failure put down to `source`. */
export function blaming<T>(source: Half, work: Promise<T>): Promise<T> {
  return work.catch((cause) => Promise.reject(new HalfError(source, cause)));
}
