export { resetMemory } from "./memory/arena";
