export type ListErrorCode =
  | "unknown-list"
  | "no-default-list"
  | "no-previous-version"
  | "lost-race"
  | "has-source"
  | "no-source"
  | "source-failed"
  | "list-not-arrived"
  | "list-damaged"
  | "list-too-new";

/** The message is fit for whoever asked: for a shopper it holds no address and no row of a file. */
export class ListError extends Error {
  override name = "ListError";
  readonly code: ListErrorCode;

  constructor(code: ListErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function unknownList(name: string): ListError {
  return new ListError("unknown-list", `There is no list named "${name}".`);
}

/** For a change whose purpose is served just as well by the one that beat it. */
export function ignoreLostRace(error: unknown): void {
  if (!(error instanceof ListError && error.code === "lost-race")) throw error;
}
