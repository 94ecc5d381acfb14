import { z } from "zod";
import { type CatalogConfig, endpoint, requiredIndex } from "./config.ts";
import { count, documentReader, hitList, readerOf, withoutOperators } from "./fields.ts";
import { NO_HITS, type Vendor } from "./remote.ts";

const replySchema = z.object({ hits: hitList, found: count });

const documentOf = readerOf("document");

export function typesense(config: CatalogConfig): Vendor {
  const { key, options } = config;
  const url = endpoint(config, undefined, `/collections/${requiredIndex(config)}/documents/search`);
  const queryBy = options.queryBy ?? options.paths?.name ?? "name";
  const read = documentReader(options);
  return {
    info: { name: "Typesense" },
    listsProducts: true,
    async search({ q, page, pageSize }, ask) {
      const words = q ? withoutOperators(q) : "*";
      if (!words) return NO_HITS;
      const query = { q: words, query_by: queryBy, page, per_page: pageSize };
      const { body } = await ask(
        { url, query, headers: { "x-typesense-api-key": key } },
        replySchema,
      );
      return { hits: body.hits, total: body.found };
    },
    toItem: (hit) => read(documentOf(hit)),
  };
}
