// A V8 context that has only the built-ins of Hermes 0.12, the engine of React Native.

import { createContext, runInContext } from "node:vm";
import { output } from "./helpers.ts";
import { temporaryFolder } from "./sandbox.ts";

/** Runs in either engine: each global, and each member of one or of its prototype, with its owner. */
function builtIns() {
  const found = new Map();
  function visit(path, owner, leadsOn) {
    Object.getOwnPropertyNames(owner).forEach(function (key) {
      const value = Object.getOwnPropertyDescriptor(owner, key).value;
      found.set(path + key, [owner, key]);
      if (Object(value) === value && leadsOn(key)) {
        visit(path + key + ".", value, (key) => key === "prototype");
      }
    });
  }
  const parentOf = Object.getPrototypeOf;
  visit("", globalThis, (key) => key !== "globalThis");
  // These two have no global name in Hermes.
  visit("TypedArray.", parentOf(Int8Array), (key) => key === "prototype");
  visit("Iterator.prototype.", parentOf(parentOf([].values())), () => false);
  return found;
}

/** The names of the built-ins that Hermes has, from Hermes itself. */
export async function builtInsOfHermes() {
  const cwd = temporaryFolder();
  await output("npm", ["install", "--ignore-scripts", "--prefix", cwd, "hermes-engine-cli@0.12.0"]);
  const build = { linux: "linux64", darwin: "osx", windows: "win64" }[Deno.build.os];
  Deno.writeTextFileSync(`${cwd}/ask.js`, `print(Array.from((${builtIns})().keys()).join(" "))`);
  const hermes = `${cwd}/node_modules/hermes-engine-cli/${build}-bin/hermes`;
  return (await output(hermes, ["-w", "ask.js"], { cwd })).trim().split(" ");
}

/**
 * A function that runs code in a new context, with only the built-ins in `names`, if given. A
 * context starts with the language's own built-ins alone: no timers, TextEncoder or performance.
 * V8 does not let a few constants go, such as `Symbol.species`.
 */
export function hostWith({ names, webAssembly }) {
  const context = createContext();
  const run = (code) => runInContext(code, context);
  const remove = run("Reflect.deleteProperty");
  for (const [name, [owner, key]] of run(`(${builtIns})()`)) {
    const stays = name.startsWith("WebAssembly") ? webAssembly : names?.includes(name) ?? true;
    if (!stays) remove(owner, key);
  }
  return run;
}
