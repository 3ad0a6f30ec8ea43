export { KindlingError } from "#storage";
