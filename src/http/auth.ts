import { sha256 } from "../store/bytes.ts";
import { Problem } from "./problem.ts";

/** Throws a 401 unless `authorization` bears `token`. With no token set, nobody passes. */
export async function authorize(token: string | undefined, authorization = ""): Promise<void> {
  if (!token) throw refusal("No admin token is set. Set SHELFTAG_ADMIN_TOKEN and restart.");
  const offered = /^Bearer +(.+)$/i.exec(authorization)?.[1];
  if (!offered) throw refusal("Send the admin token as `Authorization: Bearer <token>`.");
  // Digests have one length, and all of both is compared, so the time taken tells nothing.
  const [a, b] = await Promise.all([sha256(token), sha256(offered)]);
  const difference = a.reduce((bits, byte, i) => bits | byte ^ b[i], 0);
  if (difference !== 0) throw refusal("The admin token is wrong.");
}

function refusal(detail: string): Problem {
  return new Problem(401, "unauthorized", detail).withHeader("www-authenticate", "Bearer");
}
