export type { ByteSource } from "./byte-source.ts";
export { type Resource, readResourceFork, writeResourceFork } from "./resource-fork.ts";
