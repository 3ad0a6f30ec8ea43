import type { SqlOptions } from "#sql";

export type Dialect = NonNullable<SqlOptions["dialect"]>;

export interface ScriptStatement {
  /** With blank lines in place of those that precede it, so that errors give the script's own line numbers. */
  readonly text: string;
  readonly line: number;
}

export interface Script {
  readonly statements: readonly ScriptStatement[];
  /** Every statement has its semicolon, and no comment is open. */
  readonly isClosed: boolean;
}

/** Text in which a semicolon ends nothing. An unclosed quote runs to the end. */
const escaping = (quote: string): string => String.raw`${quote}[^${quote}\\]*(?:\\[^]?[^${quote}\\]*)*${quote}?`;
const plain = (quote: string): string => `${quote}[^${quote}]*${quote}?`;

const LEXICON: Record<Dialect, { quoted: string[]; lineComment: string }> = {
  spark: { quoted: [`r${plain("'")}`, `r${plain('"')}`, escaping("'"), escaping('"'), plain("`")], lineComment: "--" },
  mysql: { quoted: [escaping("'"), escaping('"'), plain("`")], lineComment: String.raw`(?:--(?=\s|$)|#)` },
  postgresql: {
    quoted: [`e${escaping("'")}`, plain("'"), plain('"'), String.raw`(?<tag>\$(?:[a-z_]\w*)?\$)[^]*?(?:\k<tag>|$)`],
    lineComment: "--",
  },
};

/** -1 if the comment is never closed. MySQL's comments do not nest. */
function commentEnd(script: string, start: number, dialect: Dialect): number {
  const marks = dialect === "mysql" ? /\*\//g : /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1, mark = marks.exec(script); mark; mark = marks.exec(script)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

function statementAt(script: string, start: number, end: number): ScriptStatement {
  const before = script.slice(0, start).split("\n");
  const indent = before[before.length - 1].replace(/^.*\S.*$/s, "");
  return { text: "\n".repeat(before.length - 1) + indent + script.slice(start, end).trimEnd(), line: before.length };
}

/** Cuts a script at the semicolons outside its dialect's strings, names and comments. */
export function splitScript(script: string, dialect: Dialect): Script {
  const { quoted, lineComment } = LEXICON[dialect];
  const token = new RegExp(String.raw`(?<blank>\s+|${lineComment}.*)|${quoted.join("|")}|\w+|/\*|[^]`, "iy");
  const statements: ScriptStatement[] = [];
  let start: number | undefined;
  for (let match = token.exec(script); match; match = token.exec(script)) {
    const end = match[0] === "/*" ? commentEnd(script, match.index, dialect) : undefined;
    if (end === -1) {
      start ??= match.index;
      break;
    }
    if (end !== undefined) token.lastIndex = end;
    else if (match[0] !== ";") start ??= match.groups?.blank ? undefined : match.index;
    else if (start !== undefined) {
      statements.push(statementAt(script, start, match.index));
      start = undefined;
    }
  }
  if (start !== undefined) statements.push(statementAt(script, start, script.length));
  return { statements, isClosed: start === undefined };
}
