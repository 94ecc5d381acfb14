declare namespace wasm_bindgen {
    /* tslint:disable */
    /* eslint-disable */

    export class ListReader {
        free(): void;
        [Symbol.dispose](): void;
        /**
         * A step of cutting the index. Returns whether there are more.
         */
        cut(): boolean;
        digest(): string | undefined;
        end(): void;
        finish(shard_bytes: number, salt: number): void;
        headers(): string | undefined;
        /**
         * The address at which to write each chunk.
         */
        input(): number;
        constructor(options: string, limits: string, chunk_bytes: number);
        push(length: number): void;
        report(): string;
        shardNumber(): number;
        /**
         * The shard that the latest step made, if any.
         */
        shard(): Uint8Array;
        step(): boolean;
    }

    export class Unzstd {
        free(): void;
        [Symbol.dispose](): void;
        constructor();
        /**
         * Decodes one block, or gives nothing if that needs more input or the file is over.
         */
        pull(is_all_in: boolean): Uint8Array | undefined;
        push(part: Uint8Array): void;
    }

}
declare type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

declare interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_listreader_free: (a: number, b: number) => void;
    readonly __wbg_unzstd_free: (a: number, b: number) => void;
    readonly listreader_cut: (a: number) => [number, number, number];
    readonly listreader_digest: (a: number) => [number, number];
    readonly listreader_end: (a: number) => [number, number];
    readonly listreader_finish: (a: number, b: number, c: number) => [number, number];
    readonly listreader_headers: (a: number) => [number, number];
    readonly listreader_input: (a: number) => number;
    readonly listreader_new: (a: number, b: number, c: number, d: number, e: number) => [number, number, number];
    readonly listreader_push: (a: number, b: number) => [number, number];
    readonly listreader_report: (a: number) => [number, number];
    readonly listreader_shard: (a: number) => [number, number];
    readonly listreader_shardNumber: (a: number) => number;
    readonly listreader_step: (a: number) => [number, number, number];
    readonly unzstd_new: () => number;
    readonly unzstd_pull: (a: number, b: number) => [number, number, number, number];
    readonly unzstd_push: (a: number, b: number, c: number) => void;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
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
