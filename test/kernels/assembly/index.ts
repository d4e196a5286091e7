// The entry that the tests in the folder above call. Each file here drives one kernel, with numbers and arrays.
export { reset } from "../../../assembly/boundary/build";
export { allocateBytes } from "../../../assembly/boundary/fields";
export { mark, rewind } from "../../../assembly/memory/arena";

export * from "./certificate";
export * from "./checks";
export * from "./core";
export * from "./laplacian";
export * from "./line";
export * from "./newton";
export * from "./paths";
export * from "./rounding";
export * from "./simplex";
export * from "./sketch";
