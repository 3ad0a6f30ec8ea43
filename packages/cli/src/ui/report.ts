import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pageOf } from "./page-html.js";
import type { StatusStore } from "./status/status-store.js";

/** Saves the UI as one file. It is synchronous, so that it can run as the process exits. */
export function writeReport(store: StatusStore, path: string): void {
  const documents = Object.fromEntries(store.paths().map((document) => [document, store.document(document)]));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, pageOf(documents).html);
}
