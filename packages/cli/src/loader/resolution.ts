import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** What the command changes about how modules are found. */
export interface Redirects {
  /** Where `kindling` leads, unless Node is to look for it as usual. */
  readonly kindling: string | undefined;
}

export const TYPESCRIPT_FILE = /\.([cm]?ts|[jt]sx)$/;

const COMMENTS = /^\s*(\/\/.*|\/\*[^]*?\*\/)/gm;
const COMMONJS_ONLY =
  /(?<![.\w$])(require\s*[.(]|__dirname\b|__filename\b|module\.exports\b|exports\.\w+\s*=|export\s*=)/;

/** Whether a text needs CommonJS. One that names `import.meta` is making its own `require` or `__dirname`. */
export function needsCommonJs(text: string): boolean {
  const code = text.replace(COMMENTS, "");
  return COMMONJS_ONLY.test(code) && !code.includes("import.meta");
}

/**
 * Where package.json does not say "type": "module", tsx compiles TypeScript to CommonJS, which has no top-level await.
 * Nearly every job awaits, so the user's files are ES modules unless they need to be otherwise.
 */
export function withFormat<T extends { url: string; format?: string | null }>(resolved: T): T {
  const { url, format } = resolved;
  if (format === "module" || !/^file:[^?]*\.tsx?(\?|$)/.test(url) || url.includes("/node_modules/")) return resolved;
  return needsCommonJs(readFileSync(fileURLToPath(url), "utf8")) ? resolved : { ...resolved, format: "module" };
}
