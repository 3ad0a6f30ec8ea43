export { internalError, KindlingError, messageOf } from "./errors.js";
export { didYouMean, nearestNames } from "./suggest.js";
