/** A peer in a child process that times itself. It takes requests on one pipe, and answers on another, a line each. */

import type { Floats } from "../../core/floats.ts";
import type { Contender } from "../contender.ts";

/** A running peer. */
export interface Child {
  /** The words of its first line. */
  readonly versions: readonly string[];
  readonly file: string;
  readonly ask: (request: object) => number;
}

/** Whether a program is there, may be run, and ends well. */
export function succeeds(program: string, args: string[]): boolean {
  try {
    return new Deno.Command(program, { args }).outputSync().success;
  } catch {
    return false;
  }
}

/** Starts a program, with the paths of the two pipes as its last arguments. */
export function startChild(
  program: string,
  args: string[],
  env: Record<string, string> = {},
): Child {
  const folder = Deno.makeTempDirSync();
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  // Named pipes, as they can be read without awaiting.
  const pipes = [`${folder}/requests`, `${folder}/answers`];
  new Deno.Command("mkfifo", { args: pipes }).outputSync();
  new Deno.Command(program, { args: [...args, ...pipes], env }).spawn().unref();
  const [requests, answers] = [Deno.openSync(pipes[0], { write: true }), Deno.openSync(pipes[1])];
  function answer(): string {
    const line = new Uint8Array(64);
    return new TextDecoder().decode(line.subarray(0, answers.readSync(line) ?? 0)).trim();
  }
  return {
    versions: answer().split(" "),
    file: `${folder}/data`,
    ask(request): number {
      requests.writeSync(new TextEncoder().encode(`${JSON.stringify(request)}\n`));
      return Number(answer() || NaN);
    },
  };
}

/** The job that a request sets up in a child, on arrays like ours. Only the last to run can be timed. */
export function inChild({ file, ask }: Child, request: object, like: Contender): Contender {
  const [input, output] = [like.input.slice(), like.output.slice()];
  const bytesOf = (array: Floats): Uint8Array => new Uint8Array(array.buffer);
  return {
    input,
    output,
    run(): void {
      Deno.writeFileSync(file, bytesOf(input));
      ask({ ...request, file });
      bytesOf(output).set(Deno.readFileSync(file));
    },
    time: (count) => ask({ count }),
  };
}
