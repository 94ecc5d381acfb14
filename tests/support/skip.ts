/** Whether to skip a suite for want of `what`. In CI nothing is skipped: it fails instead. */
export function unavailable(isMissing: boolean, what: string) {
  if (isMissing && Deno.env.get("CI")) throw new Error(`CI needs ${what}`);
  if (isMissing) console.warn(`Skipping what needs ${what}.`);
  return isMissing;
}
