import type { ProblemDocument } from "../http/schemas.ts";

/** The service said no, or (with status 0 and code `unreachable`) could not be heard. */
export class ShelftagError extends Error {
  override name = "ShelftagError";
  readonly problem: ProblemDocument;

  constructor(problem: ProblemDocument, options?: ErrorOptions) {
    super(problem.detail, options);
    this.problem = problem;
  }

  static unreachable(cause: unknown): ShelftagError {
    return new ShelftagError(madeUp(0, "unreachable", "The service cannot be reached."), { cause });
  }

  /** A proxy in front of the service may answer with anything. */
  static ofReply(status: number, body: string): ShelftagError {
    try {
      const problem = JSON.parse(body);
      if (typeof problem.detail === "string") return new ShelftagError(problem);
    } catch { /* Not a problem document. */ }
    const detail = `The server answered HTTP ${status}, and not as shelftag does.`;
    return new ShelftagError(madeUp(status, "unexpected-reply", detail));
  }
}

function madeUp(status: number, code: string, detail: string): ProblemDocument {
  const retryable = status === 0 || status >= 500;
  return { type: "about:blank", title: code, status, code, detail, retryable, requestId: "" };
}
