// Somebody else's service, on a real socket.

export interface Seen {
  method: string;
  url: URL;
  headers: Headers;
  body: string;
  /** The caller hung up before it was answered. */
  wasAborted: boolean;
}

type Answer = (seen: Seen) => unknown;

/** Answers with what `answer` returns: a Response as it is, and anything else as JSON. */
export function startUpstream(answer: Answer) {
  const stopping = new AbortController();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { method, url, headers, signal } = request;
    const seen = {
      method,
      url: new URL(url),
      headers: new Headers(headers),
      body: await request.text(),
      wasAborted: false,
    };
    upstream.calls.push(seen);
    const left = new Promise((resolve) => {
      signal.addEventListener("abort", () => resolve(seen.wasAborted = true));
      stopping.signal.addEventListener("abort", resolve);
    });
    const reply = await Promise.race([upstream.answer(seen), left]);
    return reply instanceof Response ? reply : Response.json(reply);
  });
  const upstream = {
    url: `http://127.0.0.1:${server.addr.port}`,
    calls: [] as Seen[],
    answer,
    async [Symbol.asyncDispose]() {
      stopping.abort();
      await server.shutdown();
    },
  };
  return upstream;
}

export const NEVER = new Promise<never>(() => {});

/** A reply in our own item shape. */
export function pageOf(...names: string[]) {
  return {
    items: names.map((name, id) => ({ id, name, price: 3.49, currency: "USD" })),
    total: names.length,
  };
}

export function jsonCatalogAt({ url }: { url: string }) {
  return {
    SHELFTAG_CATALOG: "json",
    SHELFTAG_CATALOG_URL: `${url}/search?q={q}&page={page}&size={pageSize}`,
  };
}

/** A server that speaks for itself on each connection, to break HTTP in ways `Deno.serve` will not. */
export function startRawUpstream(
  speak: (write: (text: string) => Promise<unknown>) => Promise<unknown>,
) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const open = new Set<Deno.Conn>();
  const serve = async (connection: Deno.Conn) => {
    using _ = connection;
    const writer = connection.writable.getWriter();
    await connection.read(new Uint8Array(65_536));
    await speak((text) => writer.write(new TextEncoder().encode(text)));
  };
  (async () => {
    for await (const connection of listener) {
      open.add(connection);
      serve(connection).catch(() => {}).finally(() => open.delete(connection));
    }
  })();
  return {
    url: `http://127.0.0.1:${listener.addr.port}`,
    open,
    [Symbol.dispose]: () => listener.close(),
  };
}
