/**
 * Records what a program in tests/released gave at its own commit:
 * `deno run -A tools/record_release.ts COMMIT`. The program must pass the type checker there.
 */

const [commit] = Deno.args;
const folder = Deno.makeTempDirSync();

function run(program: string, ...args: string[]): string {
  const { success, stdout } = new Deno.Command(program, { args, stderr: "inherit" }).outputSync();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed`);
  return new TextDecoder().decode(stdout);
}

try {
  run("git", "archive", `--output=${folder}/release.tar`, commit);
  run("tar", "-xf", `${folder}/release.tar`, "-C", folder);
  Deno.copyFileSync(`tests/released/${commit}.ts`, `${folder}/program.ts`);
  Deno.writeTextFileSync(
    `${folder}/record.js`,
    `import { results } from "./program.ts";
    import { asJson } from "${import.meta.resolve("../tests/support/as_json.ts")}";
    console.log(asJson(results));`,
  );
  const config = `--config=${folder}/deno.json`;
  run(Deno.execPath(), "check", config, `${folder}/program.ts`);
  const results = run(Deno.execPath(), "run", "-A", config, `${folder}/record.js`);
  Deno.writeTextFileSync(`tests/released/${commit}.json`, results);
} finally {
  Deno.removeSync(folder, { recursive: true });
}
