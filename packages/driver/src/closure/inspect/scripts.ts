import type { Debugger } from "node:inspector";
import { inspectorSession, post } from "./session.js";

export type ScriptInfo = Debugger.ScriptParsedEventDataType;

const scripts = new Map<string, ScriptInfo>();

/** Only the debugger knows where scripts came from. It costs tens of milliseconds to start, and is not left on. */
function withDebugger<T>(action: () => T): T {
  const record = ({ params }: { params: ScriptInfo }) => scripts.set(params.scriptId, params);
  inspectorSession().on("Debugger.scriptParsed", record);
  try {
    post("Debugger.enable");
    return action();
  } finally {
    post("Debugger.disable");
    inspectorSession().off("Debugger.scriptParsed", record);
  }
}

export function scriptWithId(id: string): ScriptInfo | undefined {
  return scripts.get(id) ?? withDebugger(() => scripts.get(id));
}

/** The earliest script that passes the test. */
export function findScript(test: (script: ScriptInfo) => boolean): ScriptInfo | undefined {
  const search = () => [...scripts.values()].filter(test).sort((a, b) => Number(a.scriptId) - Number(b.scriptId))[0];
  return search() ?? withDebugger(search);
}

const texts = new Map<string, string>();

export function textOfScript(scriptId: string): string {
  const read = () => post<Debugger.GetScriptSourceReturnType>("Debugger.getScriptSource", { scriptId }).scriptSource;
  const text = texts.get(scriptId) ?? withDebugger(read);
  texts.set(scriptId, text);
  return text;
}
