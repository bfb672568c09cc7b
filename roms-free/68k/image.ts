import { type Resource, readResourceFork } from "../../emulator/media/resource-fork.ts";

/** An image is a built file in base 64. */
export function bytesOf(image: string): Uint8Array {
  const text = atob(image);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function resourcesInImage(image: string): Resource[] {
  return readResourceFork(bytesOf(image));
}
