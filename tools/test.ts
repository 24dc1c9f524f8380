/** Runs `deno test` and ends with a plain count. With no paths: the unit tests and all examples. */

const { publish } = JSON.parse(Deno.readTextFileSync("deno.json"));
/** The files and folders of code among those that are published. */
const LIBRARY: string[] = publish.include.filter((path: string) => /^[a-z]+(\.ts)?$/.test(path));
const paths = Deno.args.length > 0
  ? Deno.args
  : ["--doc", "tests/unit", ...LIBRARY, "README.md", "docs"];

const report = Deno.makeTempFileSync({ suffix: ".xml" });
const { success } = await new Deno.Command(Deno.execPath(), {
  args: ["test", "-A", "--no-check", "--parallel", `--junit-path=${report}`, ...paths],
}).spawn().status;
const xml = Deno.readTextFileSync(report);
Deno.removeSync(report);

const count = (pattern: RegExp): number => xml.match(pattern)?.length ?? 0;
const [all, skipped] = [count(/<testcase /g), count(/<skipped/g)];
// A run can also fail outside any test, as when a file does not load.
const failed = Math.max(count(/<(failure|error)\b/g), success ? 0 : 1);
console.log(
  `${Math.max(0, all - failed - skipped)} passed, ${failed} failed${
    skipped ? `, ${skipped} skipped` : ""
  }`,
);
Deno.exit(failed ? 1 : 0);
