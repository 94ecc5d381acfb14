import {
  OpenApiGeneratorV31,
  type ResponseConfig,
  type RouteConfig,
} from "@asteasolutions/zod-to-openapi";
import { z } from "zod";
import { VERSION } from "../version.ts";
import { type Endpoint, ENDPOINTS } from "./endpoints.ts";
import { MATCH_REQUEST, PROBLEM, RESPONSES } from "./examples.ts";
import type { ProblemStatus } from "./problem.ts";
import { problemSchema } from "./schemas.ts";

const MEANINGS: Partial<Record<ProblemStatus, string>> = {
  400: "A bad request",
  401: "A wrong or missing token",
  404: "An unknown list",
  409: "Lost a race, or not possible for this list",
  413: "Too large",
  415: "An unknown Content-Encoding",
  422: "An unreadable or ambiguous file",
  502: "The catalogue or the sale list failed",
  503: "Overloaded, or no default list yet",
  504: "The deadline passed",
};

const FILE = { "application/octet-stream": { schema: z.string().meta({ format: "binary" }) } };
const problem = problemSchema.meta({ id: "Problem", example: PROBLEM });

/** The OpenAPI 3.1 description of the service, which is mounted at `base`. */
export function openApiDocument(base: string): object {
  const routes = Object.entries(ENDPOINTS).map(([name, endpoint]) => {
    return { type: "route" as const, route: routeOf(name as keyof typeof ENDPOINTS, endpoint) };
  });
  const adminToken = {
    type: "component",
    componentType: "securitySchemes",
    name: "adminToken",
    component: { type: "http", scheme: "bearer" },
  } as const;
  return new OpenApiGeneratorV31([adminToken, ...routes]).generateDocument({
    openapi: "3.1.0",
    info: {
      title: "shelftag",
      version: VERSION,
      description: "Grocery search with For Sale badges.",
    },
    servers: [{ url: base || "/" }],
  });
}

function routeOf(name: keyof typeof ENDPOINTS, endpoint: Endpoint): RouteConfig {
  const { method, path, summary, access, params, query, body } = endpoint;
  const statuses = access === "admin" ? [401 as const, ...endpoint.problems] : endpoint.problems;
  const problems = statuses.map((status) => {
    const content = { "application/problem+json": { schema: problem } };
    return [status, { description: MEANINGS[status], content }];
  });
  const content = body === "file"
    ? FILE
    : { "application/json": { schema: body, example: MATCH_REQUEST } };
  const token = { adminToken: [] };
  return {
    operationId: name,
    method,
    path,
    summary,
    security: access === "admin" ? [token] : name === "match" ? [{}, token] : [],
    request: { params, query, body: body && { required: true, content } },
    responses: {
      ...successOf(endpoint, RESPONSES[name]),
      ...(name === "search"
        ? { 304: { description: "The same as the ETag in If-None-Match" } }
        : {}),
      ...Object.fromEntries(problems),
    },
  };
}

function successOf({ returns }: Endpoint, example: unknown): Record<number, ResponseConfig> {
  switch (returns) {
    case "nothing":
      return { 204: { description: "Done" } };
    case "file":
      return { 200: { description: "The file, as an attachment", content: FILE } };
    case "events": {
      const description = "`loading`, then `result` (as from /v1/search) and `failure` (a problem)";
      return {
        200: { description, content: { "text/event-stream": { schema: z.string(), example } } },
      };
    }
    default:
      return {
        200: { description: "OK", content: { "application/json": { schema: returns, example } } },
      };
  }
}
