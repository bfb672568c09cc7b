// The package's entry under Node.
export * from "../index.ts";
export { boot } from "./boot.ts";
