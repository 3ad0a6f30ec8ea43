export { baseOf, builtInNameOf, classOf, isNative } from "./built-ins.js";
export { type GraphNode, LateJson, propertyLabel, Refusal } from "./graph.js";
export { GraphWriter } from "./graph-writer.js";
export {
  addIdentitySource,
  type Identity,
  identityOf,
  knownIdentityOf,
  privateKey,
  registeredIdentity,
} from "./identities.js";
export { pack } from "./message-pack.js";
export { plainFormOf } from "./plain-form.js";
export { field, flatPropertyLabel, flattenProperties, type Property } from "./properties.js";
export { type RecordType, recordTypeModules, registerRecordType } from "./record-types.js";
export { decodeRecords, encodeRecords } from "./records.js";
export {
  builtInNode,
  Described,
  errorProperties,
  globalSymbolNode,
  instanceNode,
  ownKeys,
  recordTypeNode,
} from "./value-nodes.js";
