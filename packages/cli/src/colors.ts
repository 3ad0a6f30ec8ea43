const CODES = { bold: "1", dim: "2", red: "1;31" } as const;

/** Node's verdict, which honours NO_COLOR and TERM=dumb. */
export function hasColors(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors();
}

export function paint(style: keyof typeof CODES, text: string, stream: NodeJS.WriteStream): string {
  return hasColors(stream) ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}
