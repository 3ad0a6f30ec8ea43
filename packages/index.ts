export { KindlingError } from "#storage";
export * from "#sql";
