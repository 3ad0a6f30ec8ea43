import { redirectOutput } from "./worker/host.js";

// Enough frames to reach the user's own function from inside a library.
Error.stackTraceLimit = 40;
redirectOutput();

export { runTask as default } from "./worker/run-task.js";
