import type { CatalogQuery } from "../catalog/catalog.ts";

export interface SearchQuery extends CatalogQuery {
  list: string;
  onSale: boolean;
  refresh: boolean;
}
