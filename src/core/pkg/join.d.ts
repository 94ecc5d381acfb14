declare namespace wasm_bindgen {
    /* tslint:disable */
    /* eslint-disable */

    export class Joiner {
        free(): void;
        [Symbol.dispose](): void;
        close(handle: number): void;
        /**
         * The address at which to write those numbers.
         */
        input(count: number): number;
        /**
         * Joins the page at [`Self::input`].
         */
        join(handle: number, store: string | null | undefined, now: number): number;
        /**
         * The numbers of a page, from its text as src/core/page.ts lays it out.
         */
        keyPage(names: string, details: string, folding: number): BigUint64Array;
        /**
         * The keys of `lines` by the fast path, so that tests can hold it to [`scalar_key`].
         */
        keys(lines: string, folding: number): BigUint64Array;
        /**
         * Returns what is wrong with the shard, if anything.
         */
        load(handle: number, number: number, bytes: Uint8Array): string | undefined;
        constructor();
        open(handle: number, shard_bits: number, salt: number, has_stores: boolean): void;
        /**
         * Answers with the names of the list's stores, as one text.
         */
        stores(handle: number): number;
    }

    export function digest(bytes: Uint8Array): bigint;

    export function indexFormat(): number;

    export function scalarKey(name: string, folding: number): bigint;

}
declare type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

declare interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_joiner_free: (a: number, b: number) => void;
    readonly digest: (a: number, b: number) => bigint;
    readonly indexFormat: () => number;
    readonly joiner_close: (a: number, b: number) => void;
    readonly joiner_input: (a: number, b: number) => number;
    readonly joiner_join: (a: number, b: number, c: number, d: number, e: number) => number;
    readonly joiner_keyPage: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number];
    readonly joiner_keys: (a: number, b: number, c: number, d: number) => [number, number];
    readonly joiner_load: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly joiner_new: () => number;
    readonly joiner_open: (a: number, b: number, c: number, d: number, e: number) => void;
    readonly joiner_stores: (a: number, b: number) => number;
    readonly scalarKey: (a: number, b: number, c: number) => bigint;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_start: () => void;
}

declare type SyncInitInput = BufferSource | WebAssembly.Module;

declare namespace wasm_bindgen {
    /**
     * Instantiates the given `module`, which can either be bytes or
     * a precompiled `WebAssembly.Module`.
     *
     * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
     *
     * @returns {InitOutput}
     */
    export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;
}

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
declare function wasm_bindgen (module_or_path?: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;

export type { wasm_bindgen as Bindings };
export default function bindings(): typeof wasm_bindgen & { initSync(options: { module: WebAssembly.Module }): InitOutput };
