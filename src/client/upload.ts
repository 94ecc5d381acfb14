export type FileBody = Blob | Uint8Array<ArrayBuffer> | string | ReadableStream<Uint8Array>;

/** The part of XMLHttpRequest in use. Only browsers have it. */
interface BrowserRequest extends EventTarget {
  upload: EventTarget;
  status: number;
  responseText: string;
  open(method: string, url: URL): void;
  setRequestHeader(name: string, value: string): void;
  send(body: FileBody): void;
  abort(): void;
}

/** A `fetch` for one file that tells `onProgress` how many bytes have gone. */
export function fetchWithProgress(
  send: typeof fetch,
  file: FileBody,
  onProgress: (sentBytes: number) => void,
): (url: URL, init: RequestInit) => Promise<Response> {
  const Xhr = Reflect.get(globalThis, "XMLHttpRequest") as (new () => BrowserRequest) | undefined;
  // Browsers stream a request body only over HTTP/2, and even then do not say how far it has got.
  if (Xhr && !(file instanceof ReadableStream)) {
    return (url, init) => sendByXhr(new Xhr(), url, init, file, onProgress);
  }
  let sent = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      controller.enqueue(chunk);
      onProgress(sent += chunk.length);
    },
  });
  const stream = file instanceof ReadableStream ? file : new Blob([file]).stream();
  return (url, init) => send(url, { ...init, body: stream.pipeThrough(counter) });
}

function sendByXhr(
  request: BrowserRequest,
  url: URL,
  { method = "PUT", headers, signal }: RequestInit,
  file: FileBody,
  onProgress: (sentBytes: number) => void,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => request.abort();
    signal?.addEventListener("abort", abort);
    request.open(method, url);
    new Headers(headers).forEach((value, name) => request.setRequestHeader(name, value));
    request.upload.addEventListener(
      "progress",
      (event) => onProgress((event as ProgressEvent).loaded),
    );
    request.addEventListener("loadend", () => {
      signal?.removeEventListener("abort", abort);
      const { status, responseText } = request;
      if (status === 0) reject(new TypeError("the upload failed"));
      else resolve(new Response(responseText, { status }));
    });
    request.send(file);
  });
}
