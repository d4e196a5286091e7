import { register } from "node:module";

register("./checked.ts", import.meta.url);
// A failed check is far down the stack from its cause.
Error.stackTraceLimit = 30;
