import type { Metrics, Span } from "../documents.js";

const BYTE_UNITS = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];

export const count = (value: number): string => value.toLocaleString("en");

export const counted = (value: number, noun: string): string => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export function bytes(value: number): string {
  const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, value)) / 10));
  return `${(value / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${BYTE_UNITS[power]}`;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.max(0, Math.round(ms))} ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  const minutes = Math.floor(ms / 60_000);
  if (minutes < 60) return `${minutes} min ${Math.floor(ms / 1000) % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export const clock = (time: number): string => new Date(time).toLocaleTimeString("en-GB");

export const elapsed = ({ start, end }: Span, now: number): number => (end ?? now) - start;

export const MEASURES: Record<keyof Metrics | "duration", readonly [label: string, format: (value: number) => string]> =
  {
    duration: ["Duration", duration],
    inputRecords: ["Records in", count],
    inputBytes: ["Input", bytes],
    outputRecords: ["Records out", count],
    outputBytes: ["Output", bytes],
    shuffleReadBytes: ["Shuffle read", bytes],
    shuffleWriteBytes: ["Shuffle write", bytes],
    spilledBytes: ["Spill", bytes],
  };
