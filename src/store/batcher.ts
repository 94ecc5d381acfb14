import { breathe } from "../concurrency/turns.ts";

/** Gathers what is asked within one turn of the event loop, and does it in one operation. */
export class Batcher<In, Out> {
  readonly #most: number;
  readonly #run: (inputs: In[]) => Promise<Out>;
  readonly #apartMs: number;
  #open: { inputs: In[]; result: Promise<Out> } | undefined;
  #lastRanAt = -Infinity;

  /** A batch goes on gathering until `apartMs` after the last one ran. */
  constructor(most: number, run: (inputs: In[]) => Promise<Out>, apartMs = 0) {
    this.#most = most;
    this.#apartMs = apartMs;
    this.#run = run;
  }

  /** Gives the batch's result, and this input's place in the batch. */
  async add(input: In): Promise<[result: Out, place: number]> {
    const { inputs, result } = this.#open ??= this.#begin();
    const place = inputs.push(input) - 1;
    if (inputs.length === this.#most) this.#open = undefined;
    return [await result, place];
  }

  #begin(): { inputs: In[]; result: Promise<Out> } {
    const inputs: In[] = [];
    const waitMs = this.#lastRanAt + this.#apartMs - performance.now();
    const gathered = waitMs > 0 ? new Promise((resolve) => setTimeout(resolve, waitMs)) : breathe();
    const result = gathered.then(() => {
      this.#lastRanAt = performance.now();
      if (this.#open?.inputs === inputs) this.#open = undefined;
      return this.#run(inputs);
    });
    return { inputs, result };
  }
}
