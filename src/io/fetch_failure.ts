const KINDS: [RegExp, string][] = [
  [/refused/i, "the connection was refused"],
  [/dns|resolve|lookup/i, "its host name could not be found"],
  [/certificate|tls|ssl/i, "its TLS certificate was not accepted"],
  [/reset|closed|lost/i, "the connection was broken off"],
];

/** Why `fetch` failed, in our words: the runtime's message quotes the URL, keys and all. */
export function describeFetchFailure(error: unknown): string {
  const text = `${error} ${error instanceof Error ? error.cause : ""}`.replace(/https?:\S+/g, "");
  return KINDS.find(([pattern]) => pattern.test(text))?.[1] ?? "it could not be reached";
}
