export { type Reviver, TRAVEL, type Travel } from "./protocol.js";
