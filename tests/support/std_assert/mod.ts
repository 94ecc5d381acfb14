// The part of @std/assert that the tests use, over node:assert, for machines that cannot reach JSR.
// Delete "links" in the root deno.json to use the real package.
import nodeAssert from "node:assert/strict";
import { inspect } from "node:util";

// deno-lint-ignore no-explicit-any
type ErrorClass<E extends Error> = abstract new (...args: any[]) => E;

export class AssertionError extends Error {
  override name = "AssertionError";
}

export function assert(expr: unknown, msg = ""): asserts expr {
  if (!expr) throw new AssertionError(msg);
}

function check(holds: boolean, actual: unknown, claim: string, expected: unknown, msg?: string) {
  if (holds) return;
  const note = msg ? `: ${msg}` : "";
  throw new AssertionError(`Expected ${inspect(actual)} ${claim} ${inspect(expected)}${note}`);
}

function restate(compare: () => void, msg?: string): void {
  try {
    compare();
  } catch (error) {
    throw new AssertionError([msg, (error as Error).message].filter(Boolean).join("\n"));
  }
}

export function assertEquals<T>(actual: T, expected: T, msg?: string): void {
  restate(() => nodeAssert.deepEqual(actual, expected), msg);
}

export function assertNotEquals<T>(actual: T, expected: T, msg?: string): void {
  restate(() => nodeAssert.notDeepEqual(actual, expected), msg);
}

export function assertStrictEquals<T>(actual: unknown, expected: T, msg?: string): void {
  check(Object.is(actual, expected), actual, "to be", expected, msg);
}

export function assertExists<T>(actual: T, msg?: string): asserts actual is NonNullable<T> {
  check(actual !== null && actual !== undefined, actual, "not to be", actual, msg);
}

export function assertStringIncludes(actual: string, expected: string, msg?: string): void {
  check(actual.includes(expected), actual, "to contain", expected, msg);
}

export function assertMatch(actual: string, expected: RegExp, msg?: string): void {
  check(expected.test(actual), actual, "to match", expected, msg);
}

export function assertLessOrEqual<T>(actual: T, expected: T, msg?: string): void {
  check(actual <= expected, actual, "to be at most", expected, msg);
}

export function assertGreater<T>(actual: T, expected: T, msg?: string): void {
  check(actual > expected, actual, "to be above", expected, msg);
}

/** Nested objects are matched as subsets too. */
export function assertObjectMatch(
  // deno-lint-ignore no-explicit-any
  actual: Record<PropertyKey, any>,
  expected: Record<PropertyKey, unknown>,
  msg?: string,
): void {
  assertEquals(pick(actual, expected), expected, msg);
}

function pick(actual: unknown, shape: unknown): unknown {
  if (!(actual instanceof Object) || !(shape instanceof Object)) return actual;
  if (Array.isArray(shape)) {
    if (!Array.isArray(actual)) return actual;
    return actual.slice(0, shape.length).map((each, i) => pick(each, shape[i]));
  }
  return Object.fromEntries(
    Object.entries(shape).filter(([key]) => key in actual)
      .map(([key, part]) => [key, pick(Reflect.get(actual, key), part)]),
  );
}

function checkThrown<E extends Error>(error: unknown, kind?: ErrorClass<E>, part?: string): E {
  if (kind) check(error instanceof kind, error, "to be a", kind);
  if (part) assertStringIncludes((error as Error).message, part);
  return error as E;
}

export function assertThrows<E extends Error>(
  fn: () => unknown,
  kind?: ErrorClass<E>,
  msgIncludes?: string,
): E {
  try {
    fn();
  } catch (error) {
    return checkThrown(error, kind, msgIncludes);
  }
  throw new AssertionError("Expected function to throw.");
}

export function assertRejects<E extends Error>(
  fn: () => PromiseLike<unknown>,
  kind?: ErrorClass<E>,
  msgIncludes?: string,
): Promise<E> {
  return Promise.resolve(fn()).then(
    () => Promise.reject(new AssertionError("Expected function to reject.")),
    (error) => checkThrown(error, kind, msgIncludes),
  );
}
