export { compile } from "./kernels/compile.ts";
export { workspace } from "./kernels/workspace.ts";
export { explain } from "./kernels/explain.ts";
