import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

export interface Page {
  readonly html: string;
  /** Allows the page's own script and style, and nothing else. */
  readonly policy: string;
}

const asset = (name: string): string => readFileSync(new URL(`./${name}`, import.meta.url), "utf8");
const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The whole UI as one file. Given `documents`, by path, it shows those and asks no server. */
export function pageOf(documents?: Record<string, unknown>): Page {
  const [script, style] = [asset("ui-page.js"), asset("ui-page.css")];
  const policy = [
    "default-src 'none'",
    `script-src ${hash(script)}`,
    `style-src ${hash(style)}`,
    `connect-src ${documents ? "'none'" : "'self'"}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
  // Without a "<", no text of the user's can end the element that holds it.
  const json = documents && JSON.stringify(documents).replaceAll("<", "\\u003c");
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Kindling</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
${json ? `<script type="application/json" id="documents">${json}</script>` : ""}
<script>${script}</script>
</body>
</html>
`;
  return { html, policy };
}
