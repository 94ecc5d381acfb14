/** In the order of `Outcome` in core-rs/src/join.rs. */
export const OUTCOMES = [
  "barcode",
  "name",
  "not-started",
  "ended",
  "barcode-differs",
  "not-listed",
] as const;

export type Outcome = typeof OUTCOMES[number];

/** The outcome for one product, with the offer that explains it. Times are in milliseconds. */
export interface Verdict {
  outcome: Outcome;
  price: number | null;
  regularPrice: number | null;
  startsAt: number | null;
  endsAt: number | null;
}

export const VERDICT_FIELDS = 5;

/** What the join found for a page, kept as the numbers the core wrote. */
export class Verdicts {
  readonly #numbers: Float64Array;

  /** `numbers` holds the next change, then {@link VERDICT_FIELDS} for each product. */
  constructor(numbers: Float64Array) {
    this.#numbers = numbers;
  }

  /** When an offer for one of the products next starts or ends. */
  get changesAt(): number {
    return this.#numbers[0] || Infinity;
  }

  get length(): number {
    return (this.#numbers.length - 1) / VERDICT_FIELDS;
  }

  at(i: number): Verdict {
    const numbers = this.#numbers;
    const at = 1 + i * VERDICT_FIELDS;
    return {
      outcome: OUTCOMES[numbers[at]],
      price: numbers[at + 1] || null,
      regularPrice: numbers[at + 2] || null,
      startsAt: numbers[at + 3] || null,
      endsAt: numbers[at + 4] || null,
    };
  }

  /** Whether the core has just written these same numbers, from `start` on. */
  isAt(memory: Float64Array, start: number): boolean {
    const numbers = this.#numbers;
    for (let i = 0; i < numbers.length; i++) if (numbers[i] !== memory[start + i]) return false;
    return true;
  }
}
