// Node runs these in its thread for module hooks.
import type { InitializeHook, ResolveHook } from "node:module";
import { type Redirects, withFormat } from "./resolution.js";

let redirects: Redirects;

export const initialize: InitializeHook<Redirects> = (given) => void (redirects = given);

export const resolve: ResolveHook = async (specifier, context, next) =>
  specifier === "kindling" && redirects.kindling
    ? { url: redirects.kindling, format: "module", shortCircuit: true }
    : withFormat(await next(specifier, context));
