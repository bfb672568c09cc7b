import { type Resource, readResourceFork } from "../../emulator/media/resource-fork.ts";

/** An image is a built file in base 64. */
export function bytesOf(image: string): Uint8Array {
  return Uint8Array.from(atob(image), (character) => character.charCodeAt(0));
}

export function resourcesInImage(image: string): Resource[] {
  return readResourceFork(bytesOf(image));
}
