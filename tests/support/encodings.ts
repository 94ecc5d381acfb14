/** Text in another encoding, found by inverting the platform's decoder. */
export function encodeAs(text: string, encoding = "utf-8") {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding.startsWith("utf-16")) {
    const marked = encoding === "utf-16" ? `\ufeff${text}` : text;
    const units = marked.split("").map((
      unit,
    ) => [unit.charCodeAt(0) & 255, unit.charCodeAt(0) >> 8]);
    return Uint8Array.from(
      units.flatMap((pair) => encoding === "utf-16be" ? pair.reverse() : pair),
    );
  }
  const decoder = new TextDecoder(encoding);
  const bytesOf = new Map<string, number[]>();
  for (let code = /^windows/.test(encoding) ? 0xff : 0xffff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 255] : [code];
    bytesOf.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Uint8Array.from([...text].flatMap((character) => bytesOf.get(character)!));
}
