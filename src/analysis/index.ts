export { type Verification, verify } from "./verify.js";
