import { inflateSync } from "fflate";

/** A variant of a 68k image, from a patch: the variant deflated with the image as the dictionary. All are in base 64. */
export function patched(image: string, patch: string): string {
  const bytes = inflateSync(Buffer.from(patch, "base64"), { dictionary: Buffer.from(image, "base64") });
  return Buffer.from(bytes).toString("base64");
}
