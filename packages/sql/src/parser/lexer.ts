export interface Token {
  /** An "invalid" token is an unclosed quote or comment, and runs to the end of the text. */
  readonly kind: "word" | "quoted" | "string" | "number" | "symbol" | "invalid" | "end";
  /** Without quotes and escapes. */
  readonly value: string;
  /** What the grammar matches on: a word in upper case, or a symbol. Empty for the other kinds. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const BLANK = /\s+|--[^\r\n]*/y;
const NUMBER = /(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[lsydf])?(?![\p{L}\w])/iuy;
const WORD = /[\p{L}\w]+/uy;
// ">" stands alone, since it also closes types: the expression grammar joins ">>" and ">>>".
const SYMBOL = /<=>|<>|<=|>=|==|!=|!>|!<|<<|\|\||\|>|::|->|=>|[^]/uy;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([^]))/g;

const ESCAPED = new Map(
  Object.entries({ 0: "\0", b: "\b", n: "\n", r: "\r", t: "\t", Z: "\x1a", "%": "\\%", _: "\\_" }),
);

/** Never fails: what is wrong with the text is reported when the parser reaches it. The last token is "end". */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  let inHint = false;
  const match = (pattern: RegExp): boolean => {
    pattern.lastIndex = position;
    return pattern.test(text);
  };
  const push = (kind: Token["kind"], end: number, value = text.slice(position, end)): void => {
    const key = kind === "word" ? value.toUpperCase() : kind === "symbol" ? value : "";
    tokens.push({ kind, value, key, start: position, end });
    position = end;
  };

  while (position < text.length) {
    const character = text[position];
    const raw = (character === "r" || character === "R") && isStringQuote(text[position + 1]);
    if (match(BLANK)) position = BLANK.lastIndex;
    else if (text.startsWith("/*+", position) && tokens.at(-1)?.key.match(/^(SELECT|\*\/)$/)) {
      inHint = true;
      push("symbol", position + 3);
    } else if (inHint && text.startsWith("*/", position)) {
      inHint = false;
      push("symbol", position + 2);
    } else if (text.startsWith("/*", position)) {
      const end = commentEnd(text, position);
      if (end < 0) push("invalid", text.length, "comment");
      else position = end;
    } else if (raw) {
      const close = text.indexOf(text[position + 1], position + 2);
      if (close < 0) push("invalid", text.length, "string");
      else push("string", close + 1, text.slice(position + 2, close));
    } else if (character === "`" || isStringQuote(character)) {
      const quoted = readQuoted(text, position, character === "`" ? undefined : unescape);
      if (!quoted) push("invalid", text.length, character === "`" ? "quoted name" : "string");
      else push(character === "`" ? "quoted" : "string", quoted.end, quoted.value);
    } else if (match(NUMBER)) push("number", NUMBER.lastIndex);
    else if (match(WORD)) push("word", WORD.lastIndex);
    else if (match(SYMBOL)) push("symbol", SYMBOL.lastIndex);
  }
  push("end", position);
  return tokens;
}

function isStringQuote(character: string): boolean {
  return character === "'" || character === '"';
}

/** Comments nest. Gives -1 when this one is never closed. */
export function commentEnd(text: string, start: number): number {
  const marks = /\/\*(?!\+)|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

/** A doubled quote stands for itself. Backslashes escape only when `escapes` is given to decode them. */
export function readQuoted(
  text: string,
  start: number,
  escapes: ((text: string) => string) | undefined,
): { value: string; end: number } | undefined {
  const quote = text[start];
  let value = "";
  for (let from = start + 1, i = from; i < text.length; i++) {
    if (escapes && text[i] === "\\") i++;
    else if (text[i] === quote) {
      value += escapes ? escapes(text.slice(from, i)) : text.slice(from, i);
      if (text[i + 1] !== quote) return { value, end: i + 1 };
      value += quote;
      from = ++i + 1;
    }
  }
  return undefined;
}

function unescape(text: string): string {
  return text.replace(ESCAPE, (whole, unit?: string, point?: string, octal?: string, other?: string) => {
    if (other !== undefined) return ESCAPED.get(other) ?? other;
    const code = octal ? parseInt(octal, 8) : parseInt(unit ?? point ?? "", 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole.slice(1);
  });
}
