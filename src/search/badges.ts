import type { Verdict } from "../core/verdicts.ts";
import type { Badge, Explanation } from "./schemas.ts";

export function badgeOf({ outcome, price, regularPrice, endsAt }: Verdict): Badge {
  if (outcome !== "barcode" && outcome !== "name") return { onSale: false, sale: null };
  return { onSale: true, sale: { price, regularPrice, endsAt: iso(endsAt), matchedBy: outcome } };
}

export function explanationOf({ outcome, startsAt, endsAt }: Verdict): Explanation {
  const reason = outcome === "barcode" || outcome === "name" ? "on-sale" : outcome;
  return { reason, startsAt: iso(startsAt), endsAt: iso(endsAt) };
}

function iso(ms: number | null): string | null {
  return ms === null ? null : new Date(ms).toISOString();
}
