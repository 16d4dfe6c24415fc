// Writing a module takes tens of milliseconds, which is much of a short render.
import { type Task, writeModule } from "./module.js";

/** Holds modules that an earlier process wrote. */
export interface ModuleStore {
  read(name: string): Uint8Array<ArrayBuffer> | undefined;
  /** Hears of each that had to be written. */
  write(name: string, code: Uint8Array): void;
}

const KEPT_MODULES = 64;
const modules = new Map<string, WebAssembly.Module>();
let store: ModuleStore | undefined;

export function useModuleStore(given: ModuleStore): void {
  store = given;
}

/** `name` must tell apart all that decides the module's code. `tasks` is called only if it has to be written. */
export function cachedModule(name: string, tasks: () => Readonly<Record<string, Task>>): WebAssembly.Module {
  const write = (): Uint8Array<ArrayBuffer> => {
    const code = writeModule(tasks());
    store?.write(name, code);
    return code;
  };
  const module = modules.get(name) ?? new WebAssembly.Module(store?.read(name) ?? write());
  // A Map keeps its order, so the first key is the one that has gone unused longest.
  modules.delete(name);
  modules.set(name, module);
  if (modules.size > KEPT_MODULES) modules.delete([...modules.keys()][0]);
  return module;
}
