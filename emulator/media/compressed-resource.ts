import { InputError } from "../errors.ts";
import { type ByteSource, hasMagic } from "./byte-source.ts";
import { viewOf } from "./bytes.ts";

export function isCompressedResource(data: ByteSource): boolean {
  return data.length >= 18 && hasMagic(data, 0, "\xa8\x9f\x65\x72");
}

export function expandResource(bytes: Uint8Array): Uint8Array {
  const id = viewOf(bytes).getInt16(bytes[6] === 8 ? 14 : 12);
  throw new InputError(`the resource is compressed with 'dcmp' ${id}, which macsnd cannot expand`);
}
