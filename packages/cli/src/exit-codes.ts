export const EXIT = { failed: 1, usage: 2 } as const;
